import { focusOf, type Extent } from '../../engine/parse/expressions/ast.js';
import { printed } from '../../engine/parse/expressions/preprocessing.js';
import type { SourceText, Span } from '../../engine/parse/source-text.js';
import { templateAt } from '../../engine/parse/template.js';
import type { Test } from '../expressions/narrowing.js';
import type { Members } from '../shapes/members.js';
import { constantText, idOf, presentIn, typed, union, type Typed } from '../shapes/shape.js';
import { behind, findLocal, type Scope } from './scope.js';
import type { TypedProject } from './typed-project.js';
import type { Occurrence, OccurrenceKind, Problem, Visit } from './visit.js';
import type { Walk } from './walk.js';

/** Which problems are heard of. `syntax` stands for those that no types can change. */
export type Hearing = 'all' | 'misspellings' | 'syntax' | 'none';

/** Where an expression stands, what it may read, and where its visits go. */
export class Context {
  constructor(
    readonly walk: Walk,
    readonly scope: Scope,
    /** The attribute or inlined expression. */
    readonly place: Span,
    /** The expression only asks whether the value is there, or what it equals. */
    readonly isTested = false,
    private readonly hearing: Hearing = 'all',
    /** The text that the expression was parsed from, and the value of each hole in it. */
    readonly written: SourceText = place.source,
    readonly holes: readonly Typed[] = [],
  ) {}

  get project(): TypedProject {
    return this.walk.project;
  }

  get members(): Members {
    return this.walk.project.members;
  }

  get trusted(): boolean {
    return this.place.source.template.trusted;
  }

  /** Whether this is in a layout or fragment, and not in the page's own file. */
  get isInserted(): boolean {
    const { stack, via } = this.scope;
    return templateAt(this.place) !== stack[0] || (via !== undefined && stack.at(-1) === stack[0]);
  }

  testing(): Context {
    return this.isTested ? this : this.with(this.scope, true);
  }

  reading(): Context {
    return this.isTested ? this.with(this.scope, false) : this;
  }

  hearingOnly(hearing: Hearing): Context {
    return this.with(this.scope, this.isTested, this.hearing === 'all' || hearing === 'none' ? hearing : this.hearing);
  }

  given(test: Test): Context {
    return this.with(behind(this.scope, test));
  }

  in(written: SourceText, holes: readonly Typed[] = []): Context {
    return new Context(this.walk, this.scope, this.place, this.isTested, this.hearing, written, holes);
  }

  /** A local, or a dialect's note. */
  local(name: string): Typed | undefined {
    this.walk.dependOn(`local ${name}`, (around) => identityOf(findLocal(around, name)?.value));
    return findLocal(this.scope, name)?.value;
  }

  itemOf({ type, origin, text = 'the list' }: Typed): Typed {
    const item = union(...presentIn(type).map((shape) => this.members.items(shape)));
    return typed(item, { path: this.project.newPath(), origin, text: `An item of ${text}` });
  }

  print(node: Extent): string {
    return printed(node, this.written);
  }

  spanOf({ start, end }: Extent): Span {
    return { source: this.written, offset: start, end };
  }

  /** A text that the template wrote, at its place in the file as far as that can be found. */
  textOf(value: Typed): SourceText {
    const [text, { source, offset, end }] = [constantText(value) ?? '', value.span ?? this.place];
    const written = source.slice(offset, end);
    const start = written.text.indexOf(text, Number(written.text === `'${text}'`));
    return start < 0 ? written.replaced([[0, written.text.length, text]]) : written.slice(start, start + text.length);
  }

  /** At a span, or at a node's name. */
  occurrence(kind: OccurrenceKind, name: string, where: Span | Extent): Occurrence {
    return this.project.occurrences.at('source' in where ? where : this.spanOf(focusOf(where)), kind, name);
  }

  visit(occurrence: Occurrence, outcome: Visit['outcome'], details?: Partial<Visit>): void {
    const { hearing } = this;
    const isHeard =
      typeof outcome === 'object'
        ? hearing === 'all' ||
          (hearing !== 'none' && outcome.when === 'always') ||
          (hearing === 'misspellings' && outcome.meant)
        : hearing !== 'syntax';
    if (outcome === 'unknown' && occurrence.kind !== 'other') this.giveUp();
    const kept = this.project.facts.keepsValues ? details : undefined;
    this.walk.record({
      occurrence,
      scope: this.scope,
      outcome: isHeard ? outcome : undefined,
      value: kept?.value,
      owner: kept?.owner,
      declaredAt: details?.declaredAt,
      templates: kept?.templates,
      args: details?.args,
      use: details?.use,
    });
  }

  /** A problem with something that has no name of its own. */
  report(where: Span | Extent, problem: Problem): void {
    this.visit(this.occurrence('other', problem.code, 'source' in where ? where : this.spanOf(where)), problem);
  }

  /** Nothing is known here, so the expression does not count as judged. */
  giveUp(): void {
    this.walk.blindSpots++;
  }

  /** Works a whole `${…}` out. */
  counting<T>(span: Span, evaluate: () => T): T {
    const before = this.walk.blindSpots;
    const result = evaluate();
    this.visit(this.occurrence('expression', '', span), this.walk.blindSpots === before ? 'ok' : 'unknown');
    return result;
  }

  private with(scope: Scope, isTested = this.isTested, hearing = this.hearing): Context {
    return new Context(this.walk, scope, this.place, isTested, hearing, this.written, this.holes);
  }
}

/** Equal for values that a walk cannot tell apart. */
export function identityOf(value: Typed | undefined): unknown {
  if (!value || value.test || value.from || value.sides || value.data || value.missingAt) return value;
  if (value.type.some(({ chosenIf }) => chosenIf)) return value;
  const known = value.constant?.value;
  return typeof known === 'object' && known !== null ? known : `${value.path?.replace(/^%.*/, '')} ${idOf(value.type)}`;
}
