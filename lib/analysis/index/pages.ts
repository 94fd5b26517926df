import { Template } from '../../engine/parse/template.js';
import type { TemplateError } from '../../errors.js';
import { matchesPattern } from '../../resources/name-pattern.js';
import { modeOfExtension } from '../../resources/template-mode.js';
import type { Render } from '../program/program-facts.js';
import type { TemplateFile } from '../project/template-files.js';
import { ABSENT, ANYTHING, presentIn, typed, union, type Typed } from '../shapes/shape.js';
import type { TemplateLoader } from '../templates/template-loader.js';
import type { Model } from '../walk/scope.js';
import type { TypedProject } from '../walk/typed-project.js';
import { walkPage } from '../walk/walk-page.js';
import { Walk, type SharedWalks } from '../walk/walk.js';

/** A template file, and what the walk through it with each of its models has met. */
export interface Page {
  readonly file: TemplateFile;
  /** Or why it cannot be read. */
  readonly template: Template | TemplateError;
  readonly renders: readonly Render[];
  readonly models: readonly Model[];
  readonly walk: Walk;
}

/** Well below the number of files that a process may have open. */
const FILES_AT_ONCE = 100;

/** Walks each file once, and again only if it, or a template that it has asked for, is another in the loader. */
export class Pages {
  private readonly pages = new Map<TemplateFile, Page>();
  private readonly shared: SharedWalks = new WeakMap();
  private readonly renders: ReadonlyMap<TemplateFile, readonly Render[]>;
  private readonly computed: readonly Render[];

  constructor(
    private readonly project: TypedProject,
    private readonly loader: TemplateLoader,
    files: readonly TemplateFile[],
  ) {
    const renders = project.facts.program?.renders ?? [];
    this.renders = rendersByFile(renders, files);
    this.computed = renders.filter(({ view }) => templateNameOf(view).includes('*'));
  }

  async of(all: readonly TemplateFile[]): Promise<Page[]> {
    const { loader } = this;
    const files = all.filter((file) => !this.isPlainAsset(file));
    const pages: Page[] = [];
    for (let start = 0; start < files.length; start += FILES_AT_ONCE) {
      const batch = files.slice(start, start + FILES_AT_ONCE);
      const templates = await Promise.all(batch.map((file) => loader.open(file)));
      for (const [index, file] of batch.entries()) {
        const template = templates[index];
        if (!template) continue;
        // Walking is synchronous. It notes the templates that it asks for; they are loaded, and it starts again.
        while (this.pages.get(file)?.template !== template || this.isOutdated(file)) {
          const page = this.walk(file, template);
          await loader.load(page.walk.templates.keys(), file.theme);
          this.pages.set(file, page);
        }
        pages.push(this.pages.get(file)!);
      }
    }
    return pages;
  }

  /** Whether a template that the file inserts is another by now. */
  isOutdated(file: TemplateFile): boolean {
    const asked = this.pages.get(file)?.walk.templates ?? [];
    return [...asked].some(([name, found]) => this.loader.peek(name, file.theme) !== found);
  }

  isUpToDate(file: TemplateFile): boolean {
    return this.pages.has(file) && !this.isOutdated(file);
  }

  /** Whether the page inserted the file when it was last walked. Undefined if it has not been. */
  inserts(page: TemplateFile, { shownPath }: TemplateFile): boolean | undefined {
    const asked = this.pages.get(page)?.walk.templates.values();
    return asked && [...asked].some((found) => found instanceof Template && found.name === shownPath);
  }

  forget(file: TemplateFile): void {
    this.loader.forget(file.path);
    this.pages.delete(file);
  }

  private walk(file: TemplateFile, template: Page['template']): Page {
    const renders = this.renders.get(file) ?? [];
    const walk = new Walk(this.project, (name) => this.loader.peek(name, file.theme), this.shared);
    const others = this.computed.filter(({ view }) =>
      file.names.some((name) => matchesPattern(name, templateNameOf(view))),
    );
    const views = renders.flatMap((render) => {
      const model = this.modelOf(render, others);
      const parts = render.fragments?.map((selector) => `:: ${selector}`) ?? [];
      return [/::.*/s.exec(render.view)?.[0], ...parts].map((selector) => ({ model, selector }));
    });
    if (template instanceof Template) walkPage(template, views, walk);
    return { file, template, renders, models: views.map(({ model }) => model), walk };
  }

  /** A render with a computed name may or may not be of this view, so it can only excuse a variable. */
  private modelOf(render: Render, computed: readonly Render[]): Model {
    const variables = new Map<string, Typed>();
    for (const name of computed.flatMap((other) => [...other.variables.keys()])) variables.set(name, ANYTHING);
    for (const [name, { types, optional, origin = render.origin }] of render.variables) {
      const given = union(...types.map((type) => this.project.reader!.readVariable(type)));
      const type = presentIn(given).length === 0 ? ABSENT : union(given, optional ? ABSENT : []);
      variables.set(name, typed(type, { path: name, origin }));
    }
    const isOpen = render.open || computed.some(({ view, open }) => open && templateNameOf(view) !== '*');
    return { variables, isOpen, origin: render.origin, render };
  }

  /** A designer's script, style sheet or model. Its `[[1, 2]]` is no expression. */
  private isPlainAsset({ path, resolver }: TemplateFile): boolean {
    const mode = modeOfExtension(path);
    if ((mode !== 'JAVASCRIPT' && mode !== 'CSS') || (resolver.suffix && path.endsWith(resolver.suffix))) return false;
    return !/\[[[(][$*#@~]\{|\[#[\s\w]/.test(this.loader.files.text(path));
  }
}

/** Remembers what is worked out from one page, for as long as that is kept. */
export function oncePerPage<T>(work: (page: Page) => T): (page: Page) => T {
  const results = new WeakMap<Page, T>();
  return (page) => {
    if (!results.has(page)) results.set(page, work(page));
    return results.get(page)!;
  };
}

export function templateNameOf(view: string): string {
  return view.replace(/\s*::.*/s, '').replace(/^\//, '');
}

function rendersByFile(renders: readonly Render[], files: readonly TemplateFile[]): Map<TemplateFile, Render[]> {
  const byName = new Map<string, TemplateFile[]>();
  for (const file of files) for (const name of file.names) byName.set(name, [...(byName.get(name) ?? []), file]);
  const names = new Set(renders.map(({ view }) => templateNameOf(view)));
  const found = new Map(files.map((file) => [file, [] as Render[]]));
  for (const render of renders) {
    const name = templateNameOf(render.view);
    const candidates = byName.get(name) ?? [];
    // Beside report.html, `report` does not mean a report.txt that is asked for by its whole name.
    const meant = candidates.filter(
      (file) => !file.names.some((other) => other.length > name.length && names.has(other)),
    );
    for (const file of meant.length > 0 ? meant : candidates) found.get(file)!.push(render);
  }
  return found;
}
