import { STATUS_CODES } from 'node:http';
import type TS from 'typescript';
import { joinPaths } from '../../routes.js';
import type { OptionsInCode } from '../app-options.js';
import type { Code } from '../code/code.js';
import { listedIn, textsOf } from '../code/literals.js';
import { NO_FRAME } from '../code/value.js';
import type { Answers } from './answers.js';
import type { Rendering } from './handler-renders.js';
import { EMPTY } from './models.js';

/** What the module renders by itself: view controllers and error views. */
export function moduleRenderings(code: Code, options: OptionsInCode): Rendering[] {
  const controlled = options.viewControllers().flatMap(({ path, views, node }) => {
    const origin = { ...code.originOf(node), name: `the view controller of ${path}` };
    return views.map((view): Rendering => ({
      view,
      written: view === undefined ? undefined : node,
      model: EMPTY,
      origin,
      kind: 'request',
      paths: joinPaths([''], [path]),
    }));
  });
  return [
    ...controlled,
    ...(options.place && options.mayBeOn('errorViews', true) ? errorRenderings(code, options.place) : []),
  ];
}

/** `{ provide: 'orders.pdf', useValue: new PdfView({ template }) }` */
export function viewProviders(answers: Answers): { token: string; views: string[] }[] {
  const { flow } = answers.models;
  const { ts } = flow.code;
  return flow.code.named('provide').flatMap(({ parent }) => {
    if (!ts.isPropertyAssignment(parent)) return [];
    const provider = { node: parent.parent, frame: NO_FRAME };
    const made = listedIn(flow, provider, 'useFactory').flatMap((factory) => flow.resultsOfCalling(factory) ?? []);
    const values = [...listedIn(flow, provider, 'useValue'), ...made.flatMap((result) => flow.sourcesOf(result))];
    return textsOf(flow, { node: parent.initializer, frame: NO_FRAME }).map((token) => {
      const views = values
        .filter((value) => answers.construction(value))
        .flatMap((value) => answers.viewsOf(value, token));
      return { token, views: views.flatMap(({ view }) => view ?? []) };
    });
  });
}

function errorRenderings(code: Code, node: TS.Node): Rendering[] {
  const { ts, checker } = code;
  const date = checker.resolveName('Date', undefined, ts.SymbolFlags.Type, false);
  const text = checker.getStringType();
  const timestamp = date ? checker.getDeclaredTypeOfSymbol(date) : checker.getAnyType();
  const always = { status: checker.getNumberType(), error: text, message: text, path: text, timestamp };
  const members = new Map(
    Object.entries({ ...always, exception: text, trace: text }).map(([name, type]) => [
      name,
      { values: [{ node, frame: NO_FRAME, type }], optional: !(name in always) },
    ]),
  );
  const origin = { ...code.originOf(node), name: 'the error views' };
  const statuses = [...Object.keys(STATUS_CODES).filter((status) => status >= '400'), '4xx', '5xx', 'htmx'];
  return ['error', ...statuses.map((status) => `error/${status}`)].map((view) => ({
    view,
    model: { members, open: false },
    origin,
    kind: 'request',
  }));
}
