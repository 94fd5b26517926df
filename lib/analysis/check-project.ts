import { Template } from '../engine/parse/template.js';
import { stemOf } from '../resources/resource-names.js';
import { distinct, type Finding } from './finding.js';
import { oncePerPage, Pages } from './index/pages.js';
import { templateFindings } from './index/template-findings.js';
import { TemplateIndex } from './index/template-index.js';
import { MessageCheck, type MessageSettings } from './messages/check-messages.js';
import type { ProgramSettings } from './program/load-program.js';
import type { AppFacts } from './program/read-program.js';
import { readCatalogue, type MessageCatalogue } from './project/message-catalogue.js';
import type { Project, ProjectSettings } from './project/project.js';
import { SourceFiles, type NameSettings } from './project/source-files.js';
import { listTemplateFolders, type TemplateFile, type TemplateFolders } from './project/template-files.js';
import type { Report } from './report.js';
import { withoutSilenced } from './silenced.js';
import { compilerFor, type DialectSettings } from './templates/app-compiler.js';
import { AttributeLints } from './templates/attribute-lints.js';
import { layoutFindings } from './templates/layout-lints.js';
import { portingList } from './templates/porting-list.js';
import { TemplateLoader } from './templates/template-loader.js';
import { viewNameFindings } from './templates/view-names.js';
import { TypedProject } from './walk/typed-project.js';

export interface CheckSettings
  extends ProjectSettings, ProgramSettings, NameSettings, MessageSettings, DialectSettings {
  readonly spring?: boolean;
}

const PAGES_AT_ONCE = 10;
const CALLERS_FOR_ANSWER = 3;
const LOGIC = '.th.xml';

/** Walks every template file, and holds what the walks met against the messages and the code. */
export class ProjectCheck {
  readonly folders: TemplateFolders;
  readonly catalogue: MessageCatalogue;
  readonly typed: TypedProject;
  readonly facts: AppFacts | undefined;
  readonly sources: SourceFiles;
  readonly loader: TemplateLoader;
  readonly messages: MessageCheck;
  private readonly pages: Pages;
  private readonly lints: AttributeLints;
  private readonly lintsIn = oncePerPage(({ template }) =>
    template instanceof Template ? this.lints.findingsIn(template) : [],
  );
  private readonly edited = new Set<TemplateFile>();
  private latest: Report | undefined;

  /** `code` is what TypeScript says of the project, or why it was not asked. */
  constructor(
    readonly project: Project,
    private readonly code: AppFacts | string,
    private readonly flags: CheckSettings,
  ) {
    const facts = (this.facts = typeof code === 'string' ? undefined : code);
    const { templates } = (this.folders = listTemplateFolders(project));
    const compiler = compilerFor(project, flags, facts);
    const sources = (this.sources = new SourceFiles(project.files, flags));
    this.catalogue = readCatalogue(project, this.folders, sources);
    this.typed = new TypedProject({
      compiler,
      program: facts,
      catalogue: this.catalogue,
      routes: facts ?? { files: project.files, routes: [], staticFolders: [] },
      templateNames: templates.flatMap(({ names }) => names),
      knowsProviders: project.options !== undefined || flags.expose !== undefined || facts?.knowsProviders === true,
      knowsTypes: project.options?.types !== undefined || !facts?.hidesTypes,
      keepsValues: flags.forEditor,
    });
    this.loader = new TemplateLoader(project, templates, flags.external ?? [], compiler.limits);
    this.pages = new Pages(this.typed, this.loader, templates);
    this.messages = new MessageCheck(project, this.catalogue, sources, flags);
    this.lints = new AttributeLints(compiler.dialects);
  }

  async run(): Promise<Report> {
    return (this.latest = await this.reportOn(await this.index()));
  }

  /** Drops what was read from templates that have been edited. */
  forget(paths: readonly string[]): void {
    this.typed.members.trim();
    for (const file of this.folders.templates.filter(({ path }) => paths.includes(path))) {
      this.pages.forget(file);
      this.edited.add(file);
    }
  }

  /**
   * Looks at the pages that are not up to date. If those are many, an early report has what the first few show of the
   * edited files, and each `undefined` is a moment at which the caller may leave for another edit.
   */
  async *update(): AsyncGenerator<Report | undefined> {
    const own = [...this.edited];
    this.edited.clear();
    const due = this.folders.templates.filter((file) => !own.includes(file) && !this.pages.isUpToDate(file));
    if (due.length > PAGES_AT_ONCE) {
      if (this.latest && own.length > 0) {
        const kept = this.latest.findings.filter(({ file }) => !own.some(({ shownPath }) => shownPath === file));
        for (const file of own) kept.push(...(await this.findingsIn(file)));
        this.latest = { ...this.latest, ...counted(kept) };
        yield { ...this.latest, pending: due.length - PAGES_AT_ONCE };
      }
      for (let start = 0; start < due.length; start += PAGES_AT_ONCE) {
        await this.pages.of(due.slice(start, start + PAGES_AT_ONCE));
        yield undefined;
      }
    }
    yield await this.run();
  }

  /** The template that a file is, or holds the decoupled logic of. */
  templateAt(file: string): TemplateFile | undefined {
    const stem = file.endsWith(LOGIC) ? file.slice(0, -LOGIC.length) : undefined;
    return this.folders.templates.find(({ shownPath }) => shownPath === file || (stem && stemOf(shownPath) === stem));
  }

  async index(files = this.folders.templates): Promise<TemplateIndex> {
    return new TemplateIndex(await this.pages.of(files));
  }

  /** One file, which comes first, and the pages that insert it. If many would have to be walked, it has a sample. */
  async indexAround(file: TemplateFile, sample = CALLERS_FOR_ANSWER): Promise<TemplateIndex> {
    const { pages, project } = this;
    const others = this.folders.templates.filter((other) => other !== file);
    const callers = others.filter((other) => pages.inserts(other, file));
    const current = callers.filter((caller) => pages.isUpToDate(caller));
    const enough = callers.length < PAGES_AT_ONCE ? PAGES_AT_ONCE : sample;
    const chosen = new Set([...current, ...callers.slice(0, enough)]);
    const [own] = await pages.of([file]);
    const unseen = others.filter((other) => pages.inserts(other, file) === undefined);
    if (
      own &&
      chosen.size < enough &&
      (own.renders.length === 0 || /th[:-]fragment/i.test(project.files.text(file.path)))
    ) {
      const namesIt = ({ path }: TemplateFile) => file.names.some((name) => project.files.text(path).includes(name));
      // A view that offers fragments is only inserted by name. A layout's callers may be further away.
      for (const other of new Set([...unseen.filter(namesIt), ...(own.renders.length === 0 ? unseen : [])])) {
        if (chosen.size >= enough) break;
        await pages.of([other]);
        if (pages.inserts(other, file)) chosen.add(other);
      }
    }
    return this.index([file, ...chosen]);
  }

  /** What `indexAround` shows of one file. Its other callers may add to that, or excuse some of it. */
  async findingsIn(file: TemplateFile): Promise<Finding[]> {
    const index = await this.indexAround(file, PAGES_AT_ONCE);
    return this.kept(
      [...this.inTemplates(index), ...this.messages.inTemplates(index)].filter(
        (found) => found.file === file.shownPath,
      ),
    );
  }

  private inTemplates(index: TemplateIndex): Finding[] {
    return [
      ...templateFindings(index, this.typed),
      ...index.pages.flatMap(this.lintsIn),
      ...layoutFindings(index.pages),
    ];
  }

  private kept(findings: readonly Finding[]): Finding[] {
    const { files, failure } = this.project;
    // Without its configuration, all that the application adds would look like a mistake.
    return distinct(withoutSilenced(files, failure ? findings.filter(({ code }) => code === 'syntax') : findings));
  }

  private async reportOn(index: TemplateIndex): Promise<Report> {
    const { code, facts, flags, folders, typed, loader } = this;
    const messages = this.messages.run(index);
    const findings = this.kept([
      ...this.inTemplates(index),
      ...(facts ? [...facts.findings, ...(await viewNameFindings(facts, folders, loader))] : []),
      ...messages.findings,
    ]);
    return {
      templates: index.pages.length,
      ...counted(findings),
      coverage: messages.coverage,
      notes: [
        ...this.notes(),
        ...messages.notes,
        ...(typeof code === 'string'
          ? [`Types are skipped, so a misspelt variable, route or view name is not found: ${code}.`]
          : code.notes),
      ],
      incomplete: (!facts && !flags['no-types']) || undefined,
      types: facts && index.coverage(),
      porting: flags.spring ? portingList(index, typed.compiler) : undefined,
    };
  }

  private notes(): string[] {
    const unmade = this.facts?.dialects.length ? [] : this.project.unmade.dialects;
    return [
      ...this.project.notes,
      ...(this.loader.external.includes('*')
        ? ['Missing templates are not reported, as a resolver without resolvablePatterns may have any.']
        : []),
      ...unmade.map((name) => `${name} cannot be made without Nest. Name what it adds with --helper and --attribute.`),
    ];
  }
}

export function counted(all: readonly Finding[]): Pick<Report, 'errors' | 'warnings' | 'findings'> {
  const findings = distinct(all);
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  return { errors, warnings: findings.length - errors, findings };
}
