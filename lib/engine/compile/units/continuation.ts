import type { Place } from '../../parse/source-text.js';
import type { Template } from '../../parse/template.js';
import type { Render } from '../../runtime/render.js';
import { whenReady, type Unit } from '../../runtime/unit.js';
import { settled, YIELD, type Op } from '../code/ops.js';
import { mayBeSpecial } from '../code/to-js.js';
import { variable } from '../code/value.js';
import { deferredJs, Emitter } from '../emitter.js';
import type { UnitSource } from '../environment.js';
import { silence } from '../parts/silence.js';
import { isNote, localsOf, withLocal, type Scope } from '../scope.js';
import { identityOf } from './identity.js';

/**
 * The rest of a place's work, compiled at run time as a unit of its own. The caller's locals become its parameters.
 * Places with the same locals and templates share their units, which is what ends a recursion.
 */
export class Continuation {
  private readonly scope: Scope;
  private readonly place: Place;
  private readonly key: string;
  private readonly inputs: string[] = [];
  private readonly parameters = ['a', 'w0'];
  private readonly units: UnitSource;

  constructor(at: Emitter) {
    const stack = at.scope.stack.filter(
      (template, index, all) => index === all.indexOf(template) || index === all.lastIndexOf(template),
    );
    let scope: Scope = { ...at.scope, locals: undefined, model: 'm', stack, fragments: [], via: undefined, nesting: 0 };
    const signature: string[] = [];
    for (const [name, value] of [...localsOf(at.scope)].sort(([first], [second]) => (first < second ? -1 : 1))) {
      const staysKnown = isNote(name) && value.kind === 'constant';
      const special = mayBeSpecial(value);
      signature.push(JSON.stringify(name), staysKnown ? identityOf(value.value) : special ? '~' : '$');
      const parameter = `p${this.inputs.length}`;
      const received = variable(scope.silence ? `${parameter}.get()` : parameter, undefined, special);
      scope = withLocal(scope, name, staysKnown ? value : received);
      if (staysKnown) continue;
      this.parameters.push(parameter);
      this.inputs.push(scope.silence ? deferredJs(value, at) : at.js(value));
    }
    const { inline, timed, output } = scope;
    const facts = [identityOf(at.place), identityOf(scope.silence), inline, scope.code, timed, output];
    facts.push(String(at.unit.settings.rewritesLinks));
    this.key = [...facts, ...stack.map(identityOf), ...signature].join(' ');
    this.scope = scope;
    this.place = at.place;
    this.units = at.unit.environment.units;
  }

  /** The unit for one variant of the work, with its messages loaded. In `build`, `a` is the call's argument. */
  unit(
    render: Render,
    variant: string,
    templates: readonly Template[],
    build: (at: Emitter) => void,
  ): Unit | Promise<Unit> {
    const found = this.units.get(
      {
        key: `${this.key}\n${variant}`,
        isPage: false,
        output: this.scope.output,
        templates: [...this.scope.stack, ...templates],
        parameters: this.parameters,
        build: (ops, unit) => {
          const own: Op[] = this.scope.silence ? [] : ops;
          const at = new Emitter(unit, this.scope, this.place, own);
          build(at);
          if (own !== ops) ops.push({ kind: 'run', js: silence(own, 'w0', at.trace, unit) });
        },
      },
      render,
    );
    return whenReady(found, render);
  }

  /** Writes the call of the unit that `find` gives, if it gives one. `opens` is the number of fragments it opens. */
  call(at: Emitter, find: string, argument: string, opens: 0 | 1): void {
    const unit = at.unit.variable();
    const depth = at.scope.fragments.length + opens;
    const { fragmentDepth } = at.unit.environment.limits;
    const inputs = ['r', 'o', at.scope.model, argument, at.scope.silence ? 'w' : 'null', ...this.inputs].join(',');
    const js = [
      `const ${unit}=${settled(find)};if(${unit}){`,
      `if((r.depth+=${depth})>${fragmentDepth})r.refuse("fragmentDepth");`,
      at.checkpoint,
      `t0=${unit}.run(${inputs});o=${unit}.waits?${YIELD}*t0:t0;r.depth-=${depth};}`,
    ].join('');
    if (!at.scope.silence) return at.run(js, 'output', { ...at.trace, continues: opens === 0 });
    at.act(
      `const there=w.step("call",${at.unit.ref(at.trace)},()=>true),depth=r.depth;` +
        `if(r.parts.follows(there)){${at.tried(`const w=there;${js}`, 'r.depth=depth;r.parts.lose(w);')}}`,
    );
  }
}
