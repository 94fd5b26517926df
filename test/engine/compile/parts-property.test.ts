import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { engineFor } from '../render.js';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);
const USERS = [[], ['A'], ['B'], ['A', 'B']];
const SLOTS = ['s', 't'];
const MODEL = { yes: true, no: false, flags: [false, true], doc: { locked: true }, name: 'base', y: false };

/** Writes a page with layouts and fragments, and keeps the roles that the rules around each text ask for. */
class Site {
  readonly templates: Record<string, string> = {};
  readonly parts: string[] = [];
  readonly needs = new Map<string, string[]>();
  /** The slot of the page that each text is in, and what each layout asks of that slot. */
  readonly slotOf = new Map<string, string>();
  readonly slotNeeds = new Map<string, string[]>(SLOTS.map((name) => [name, []]));
  /** Whether a rule may read something that a part cannot know. */
  hasDoubts = false;
  private count = 0;

  constructor(private readonly choices: fc.Stream<number>) {
    this.templates.card = this.wrap([], 2, () => '<i layout:fragment="inner"></i>');
    this.templates.box = this.wrap([], 2, () => '<i th:insert="${content}"></i>');
    const kind = this.pick(['alone', 'base', 'middle', '${name}']);
    const [head, body] = [this.document(), this.document()];
    if (kind === 'alone') {
      this.templates.main = `<html><body>${this.content([], 3)}${this.content([], 3)}</body></html>`;
      return;
    }
    this.templates.base = this.layout('');
    if (kind === 'middle') this.templates.middle = this.layout('layout:decorate="~{base}"');
    const slots = SLOTS.map((name) =>
      this.wrap(body.needs, 1, (needs) =>
        this.element(needs, `layout:fragment="${name}" ${this.part()}`, (inner) => this.content(inner, 2, name)),
      ),
    );
    const title = this.wrap(head.needs, 1, (needs) => `<title ${this.part()}>${this.text(needs)}</title>`).replaceAll(
      /\bdiv\b/g,
      'th:block',
    );
    this.templates.main =
      `<html layout:decorate="~{${kind}${this.pick(['', '(x=true)', '(x=${no})'])}}">` +
      `<head ${head.rule}>${title}</head><body ${body.rule}>${slots.join('')}</body></html>`;
  }

  private pick<T>(options: readonly T[]): T {
    return options[this.choices.next().value % options.length]!;
  }

  private document() {
    const role = this.pick(['', '', '', '', 'A', 'B']);
    return { rule: role && `sec:authorize="hasRole('${role}')"`, needs: role ? [role] : [] };
  }

  private layout(decorate: string): string {
    const body = this.document();
    const slots = SLOTS.map((name) =>
      this.wrap(body.needs, 2, (needs) =>
        this.element(needs, `layout:fragment="${name}"`, (inner) => (this.slotNeeds.get(name)!.push(...inner), '')),
      ),
    );
    return `<html ${decorate}><head><title>Site</title></head><body ${body.rule}>${slots.join('')}</body></html>`;
  }

  private part(): string {
    const id = `p${this.count++}`;
    this.parts.push(id);
    return `id="${id}"`;
  }

  private text(needs: string[], slot?: string): string {
    const text = `(${this.count++})`;
    this.needs.set(text, needs);
    if (slot) this.slotOf.set(text, slot);
    return text;
  }

  private element(needs: string[], attributes: string, inner: (needs: string[]) => string): string {
    const [role, name] = [this.pick(['A', 'B']), this.pick(['x', 'y'])];
    const asks = `#authorization.expression('hasRole(''${role}'')')`;
    const [rule, isFixed] = this.pick<[string, boolean?]>([
      [''],
      [''],
      [''],
      [''],
      [`sec:authorize="hasRole('${role}')"`, true],
      [`shiro:hasRole="${role}"`, true],
      [`sec:authorize="hasRole('${role}') or !#vars.${name}"`],
      [`sec:authorize="hasRole('${role}') or #vars.${name} == true"`],
      ...(attributes ? [] : [[`th:if="\${${asks}}"`, true] as [string, boolean]]),
    ]);
    const value = this.pick(['true', 'false', '${doc.locked}', '${x}', '${!y}', `\${${asks}}`]);
    const local = this.pick([
      '',
      '',
      '',
      `th:with="${name}=${value}"`,
      `th:with="x=${value}"`,
      'th:each="x : ${flags}"',
    ]);
    this.hasDoubts ||= /^th:(?:each|with="y)/.test(local);
    return `<div ${attributes} ${rule} ${local}>${inner(isFixed ? [...needs, role] : needs)}</div>`;
  }

  private wrap(needs: string[], most: number, inner: (needs: string[]) => string): string {
    if (most === 0 || this.pick([true, false])) return inner(needs);
    return this.element(needs, '', (more) => this.wrap(more, most - 1, inner));
  }

  private content(needs: string[], depth: number, slot?: string): string {
    if (depth === 0) return this.text(needs, slot);
    const inner = (more: string[]) => this.text(more, slot) + this.content(more, depth - 1, slot);
    const moved = (attributes: string) => this.wrap(needs, 1, (more) => this.element(more, attributes, inner));
    const ref = `r${this.count++}`;
    return this.pick([
      () => this.element(needs, '', inner),
      () => this.element(needs, this.part(), inner),
      () => this.element(needs, this.part(), inner),
      () => {
        const role = this.pick(['A', 'B']);
        const lacks = `<b th:case="\${!#authorization.expression('hasRole(''${role}'')')}"></b>`;
        const slot = this.element([...needs, role], `layout:fragment="inner" ${this.part()}`, inner);
        return `<div layout:insert="~{card}"><b th:switch="true">${lacks}<b th:case="*">${slot}</b></b></div>`;
      },
      () =>
        `<div layout:${this.pick(['insert', 'replace'])}="~{card}">${moved(`layout:fragment="inner" ${this.part()}`)}</div>`,
      () =>
        `<div th:replace="~{${this.pick(['box', "${'box'}"])}(content=~{:: ${ref}})}">${moved(`th:ref="${ref}" ${this.part()}`)}</div>`,
    ])();
  }
}

const textsIn = (html: string): string[] => html.match(/\(\d+\)/g) ?? [];

it('a part shows no more than its page, and no rule is discarded', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const seen = { shown: 0, hidden: 0, complete: 0 };
  const holds = async (choices: fc.Stream<number>) => {
    const site = new Site(choices);
    const engine = engineFor(site.templates);
    const context = JSON.stringify(site.templates, null, 1);
    for (const roles of USERS) {
      const authentication = { name: 'ana', authorities: roles.map((role) => `ROLE_${role}`) };
      const page = await engine.process('main', MODEL, { authentication });
      const lacksRole = (text) =>
        [...site.needs.get(text)!, ...(site.slotNeeds.get(site.slotOf.get(text)!) ?? [])].some(
          (role) => !roles.includes(role),
        );
      expect(textsIn(page).filter(lacksRole), `${roles.join()} ${context}`).toEqual([]);
      for (const id of site.parts) {
        const part = await engine.process('main', MODEL, { authentication, selectors: [`#${id}`] });
        const more = textsIn(part).filter((text) => !page.includes(text));
        expect(more, `#${id} for ${roles.join()} ${context}`).toEqual([]);
        seen[part ? 'shown' : 'hidden']++;
        if (site.hasDoubts || !page.includes(`id="${id}"`)) continue;
        expect(part, `#${id} for ${roles.join()} ${context}`).toContain(`id="${id}"`);
        seen.complete++;
      }
    }
  };
  await fc.assert(fc.asyncProperty(fc.infiniteStream(fc.noBias(fc.nat(9999))), holds), {
    seed: 20_261_220,
    numRuns: RUNS,
  });
  warn.mockRestore();
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(RUNS / 10);
}, 600_000);
