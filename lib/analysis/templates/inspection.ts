import type { Compiler } from '../../engine/compile/compiler.js';
import type { Inspector } from '../../engine/compile/environment.js';
import type { Scope } from '../../engine/compile/scope.js';
import type { StandardNode } from '../../engine/parse/expressions/ast.js';
import { findAttribute, isElement, type Element, type Node } from '../../engine/parse/nodes.js';
import type { Place } from '../../engine/parse/source-text.js';
import { Template, templateAt, type Selection } from '../../engine/parse/template.js';
import { messageOf, TemplateError } from '../../errors.js';
import { modeOfExtension } from '../../resources/template-mode.js';
import type { TemplateFile } from '../project/template-files.js';
import type { Outcome, TemplateLoader } from './template-loader.js';

/** A text with undefined for each part that is computed. */
export type Parts = readonly (string | undefined)[];

/** A place as the compiler reached it from one page. */
export interface Visit extends Pick<Scope, 'stack' | 'via'> {
  readonly place: Place;
}

export interface Problem {
  readonly page: Template | undefined;
  readonly error: TemplateError;
  readonly dependsOnCaller: boolean;
}

export interface HelperCall extends Visit {
  readonly helper: string;
  readonly method: string;
  readonly args: readonly unknown[];
}

export interface MessageVisit extends Visit {
  readonly key: Parts;
  readonly argumentCount: number;
}

export interface ExpressionVisit {
  readonly node: StandardNode;
  readonly place: Place;
}

/** What the compiler met when it took one file as a page. */
export class PageInspection {
  readonly problems: Problem[] = [];
  readonly messages: MessageVisit[] = [];
  readonly fragments: (Visit & { readonly template: Parts })[] = [];
  readonly helperCalls: HelperCall[] = [];
  /** Those that are written in the file itself. */
  readonly expressions: ExpressionVisit[] = [];
  /** What each name of another template gave. */
  readonly reached = new Map<string, Outcome>();

  constructor(
    readonly file: TemplateFile,
    readonly page: Template | TemplateError,
  ) {}

  async run(compiler: Compiler, loader: TemplateLoader): Promise<this> {
    const { page } = this;
    if (page instanceof TemplateError) {
      this.fail(page);
      return this;
    }
    await this.inspect(page.whole, compiler, loader);
    const nodes = unrenderedFragments(page.whole.nodes);
    if (nodes.length > 0) await this.inspect({ template: page, nodes, whole: false }, compiler, loader);
    return this;
  }

  /** Compiling is synchronous. It names the templates that it lacked; they are loaded, and it starts again. */
  private async inspect(part: Selection, compiler: Compiler, loader: TemplateLoader): Promise<void> {
    const page = part.template;
    const { problems, messages, fragments, helperCalls, expressions } = this;
    const { theme } = this.file;
    const inspector: Inspector = {
      problem: (error, dependsOnCaller) => problems.push({ page, error, dependsOnCaller }),
      message: (key, argumentCount, place, { stack, via }) => messages.push({ key, argumentCount, place, stack, via }),
      fragment: (template, place, { stack, via }) => fragments.push({ template, place, stack, via }),
      helperCall: (helper, method, args, place, { stack, via }) =>
        helperCalls.push({ helper, method, args, place, stack, via }),
      expression: (node, _use, place) => templateAt(place) === page && expressions.push({ node, place }),
    };
    const other = (name: string): Template | Error | undefined => {
      const found = loader.peek(name, theme);
      this.reached.set(name, found);
      return found;
    };
    const marks = [problems, messages, fragments, helperCalls, expressions].map((list) => [list, list.length] as const);
    try {
      while (await loader.load(compiler.inspect(page, other, inspector, part), theme)) {
        for (const [list, length] of marks) list.length = length;
      }
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(cause: unknown): void {
    const isPlaced = cause instanceof TemplateError && cause.line !== undefined;
    const reason = cause instanceof TemplateError ? cause.reason : messageOf(cause);
    const diagnosis = cause instanceof TemplateError ? cause.diagnosis : undefined;
    const error = isPlaced
      ? cause
      : new TemplateError(reason, { template: this.file.shownPath, line: 1, column: 1, diagnosis });
    this.problems.push({ page: undefined, error, dependsOnCaller: false });
  }
}

/** Remembers what is worked out from one page's inspection, for as long as that is kept. */
export function oncePerPage<T>(work: (part: PageInspection) => T): (part: PageInspection) => T {
  const results = new WeakMap<PageInspection, T>();
  return (part) => {
    if (!results.has(part)) results.set(part, work(part));
    return results.get(part)!;
  };
}

/** Well below the number of files that a process may have open. */
const FILES_AT_ONCE = 100;

/** What the compiler met in all files. */
export class Inspection {
  readonly pages = new Map<Template, TemplateFile>();
  /** The templates that another one names. */
  readonly inserted = new Set<Template>();

  /** Files that cannot be parsed are among the parts too. */
  constructor(readonly parts: readonly PageInspection[]) {
    for (const { page, file, reached } of parts) {
      if (page instanceof Template) this.pages.set(page, file);
      for (const other of reached.values()) if (other instanceof Template && other !== page) this.inserted.add(other);
    }
  }

  /** One kind of thing that the compiler met, in all files. */
  all<Kind extends 'problems' | 'messages' | 'fragments' | 'helperCalls' | 'expressions'>(
    kind: Kind,
  ): PageInspection[Kind] {
    return ([] as unknown[]).concat(...this.parts.map((part) => part[kind])) as PageInspection[Kind];
  }
}

/** Inspects files, and again only those of which a template has been replaced in the loader. */
export class Inspections {
  private readonly parts = new Map<TemplateFile, PageInspection>();

  constructor(
    private readonly compiler: Compiler,
    private readonly loader: TemplateLoader,
  ) {}

  async of(all: readonly TemplateFile[]): Promise<Inspection> {
    const { compiler, loader } = this;
    const files = all.filter((file) => !isPlainAsset(file, loader));
    const parts: PageInspection[] = [];
    for (let start = 0; start < files.length; start += FILES_AT_ONCE) {
      const batch = files.slice(start, start + FILES_AT_ONCE);
      const pages = await Promise.all(batch.map((file) => loader.open(file)));
      for (const [index, file] of batch.entries()) {
        const page = pages[index];
        if (!page) continue;
        if (this.parts.get(file)?.page !== page || this.isOutdated(file))
          this.parts.set(file, await new PageInspection(file, page).run(compiler, loader));
        parts.push(this.parts.get(file)!);
      }
    }
    return new Inspection(parts);
  }

  /** Whether a template that the file inserts is another by now. */
  isOutdated(file: TemplateFile): boolean {
    return [...(this.parts.get(file)?.reached ?? [])].some(
      ([name, found]) => this.loader.peek(name, file.theme) !== found,
    );
  }
}

/** A designer's script, style sheet or model. Its `[[1, 2]]` is no expression. */
function isPlainAsset({ path, resolver }: TemplateFile, { files }: TemplateLoader): boolean {
  const mode = modeOfExtension(path);
  if ((mode !== 'JAVASCRIPT' && mode !== 'CSS') || (resolver.suffix && path.endsWith(resolver.suffix))) return false;
  return !/\[[[(][$*#@~]\{|\[#[\s\w]/.test(files.text(path));
}

/** The attributes after which the compiler may not look at an element's children. */
const HIDING = /^(?:data-)?(?:th|layout)[:-](?:replace|insert|include|decorat(?:e|or)|remove|u?text)$/;

/** The fragments that the whole page may not show, but that a view name or another template can select. */
function unrenderedFragments(nodes: readonly Node[], isHidden = false): Element[] {
  return nodes.filter(isElement).flatMap((element) => {
    const isListed = isHidden && findAttribute(element, 'th', 'fragment') !== undefined;
    const hides = (isHidden && !isListed) || element.attributes.some(({ key }) => HIDING.test(key));
    return [...(isListed ? [element] : []), ...unrenderedFragments(element.children, hides)];
  });
}
