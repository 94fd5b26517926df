import type { LoadedTemplate } from '../../resources/loaded-template.js';
import type { Template } from '../parse/template.js';
import { abandonPromises } from '../values/wrappers/promises.js';
import type { Output, Sink } from './output/sinks.js';
import type { Render } from './render.js';

/** Generated code that yields each promise that it has to wait for. */
type Steps = Generator<Promise<unknown>, Output, unknown>;

/** A page, or a fragment that is chosen at run time, as one function with all its fixed fragments inside. */
export interface Unit {
  /** Gives `output` with the unit's own added, or the steps to that. It takes the kind that it was compiled for. */
  readonly run: (render: Render, output: Output, model: object, ...inputs: unknown[]) => Output | Steps;
  readonly waits: boolean;
  /** What it was compiled from. */
  readonly templates: readonly Template[];
  /** The templates whose messages must be loaded before it runs; undefined if it reads no message. */
  readonly messageSources: readonly LoadedTemplate[] | undefined;
  /** When the first of its templates runs out, as of `epoch`. */
  expires: number;
  epoch: number;
}

/** Gives the unit once it is compiled and the messages that it reads are loaded. */
export function whenReady(unit: Unit | Promise<Unit>, render: Render): Unit | Promise<Unit> {
  if (unit instanceof Promise) return unit.then((compiled) => whenReady(compiled, render));
  const loading = unit.messageSources && render.settings.messages.prepare(unit.messageSources, render.locale);
  return loading ? loading.then(() => unit) : unit;
}

/** Runs a page's unit. */
export function execute<Result>(
  unit: Unit,
  sink: Sink<Result>,
  model: object,
  render: Render,
): Result | Promise<Result> {
  try {
    const output = sink.open(render);
    if (render.output?.destroyed) return sink.close(output, render);
    const result = unit.run(render, output, model);
    if (!unit.waits) return sink.close(result as Output, render);
    return finish(result as Steps, render).then(
      (whole) => sink.close(whole, render),
      (failure: unknown) => fail(failure, model),
    );
  } catch (failure) {
    return fail(failure, model);
  }
}

/** The render may have refused one of many promises deep in the model, and nobody awaits the others. */
function fail(failure: unknown, model: object): never {
  abandonPromises(model);
  throw failure;
}

/** Runs the steps to their end, or until the reader of a stream has left. */
async function finish(steps: Steps, render: Render): Promise<Output> {
  let step = steps.next();
  while (!step.done) {
    render.budget?.count();
    step = await step.value.then(
      (value) => {
        if (render.output?.destroyed) return steps.return('');
        render.budget?.resume();
        return steps.next(value);
      },
      (failure: unknown) => {
        render.budget?.resume();
        return steps.throw(failure);
      },
    );
  }
  return step.value;
}
