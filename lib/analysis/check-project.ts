import { Template } from '../engine/parse/template.js';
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

/** Walks every template file, and holds what the walks met against the messages and the code. */
export class ProjectCheck {
  readonly folders: TemplateFolders;
  readonly catalogue: MessageCatalogue;
  readonly typed: TypedProject;
  private readonly facts: AppFacts | undefined;
  private readonly loader: TemplateLoader;
  private readonly pages: Pages;
  private readonly messages: MessageCheck;
  private readonly lints: AttributeLints;
  private readonly lintsIn = oncePerPage(({ template }) =>
    template instanceof Template ? this.lints.findingsIn(template) : [],
  );
  private latest: Report | undefined;

  /** `code` is what TypeScript says of the project, or why it was not asked. */
  constructor(
    private readonly project: Project,
    private readonly code: AppFacts | string,
    private readonly flags: CheckSettings,
  ) {
    const facts = (this.facts = typeof code === 'string' ? undefined : code);
    const { templates } = (this.folders = listTemplateFolders(project));
    const compiler = compilerFor(project, flags, facts);
    const sources = new SourceFiles(project.files, flags);
    this.catalogue = readCatalogue(project, this.folders, sources);
    this.typed = new TypedProject({
      compiler,
      program: facts,
      catalogue: this.catalogue,
      routes: facts ?? { files: project.files, routes: [], staticFolders: [] },
      templateNames: templates.flatMap(({ names }) => names),
      knowsProviders: project.options !== undefined || flags.expose !== undefined || facts?.knowsProviders === true,
      knowsTypes: project.options?.types !== undefined || !facts?.hidesTypes,
    });
    this.loader = new TemplateLoader(project, templates, flags.external ?? [], compiler.limits);
    this.pages = new Pages(this.typed, this.loader, templates);
    this.messages = new MessageCheck(project, this.catalogue, sources, flags);
    this.lints = new AttributeLints(compiler.dialects);
  }

  async run(): Promise<Report> {
    return (this.latest = await this.reportOn(this.folders.templates));
  }

  /**
   * Looks again at the pages that the edited templates are part of. If those are many, an early report has what the
   * first few show of the edited files, and each `undefined` is a moment at which the caller may leave for another edit.
   */
  async *update(edited: readonly string[]): AsyncGenerator<Report | undefined> {
    const { templates } = this.folders;
    for (const path of edited) this.loader.forget(path);
    const own = templates.filter(({ path }) => edited.includes(path));
    const outdated = templates.filter((file) => !own.includes(file) && this.pages.isOutdated(file));
    if (this.latest && outdated.length > PAGES_AT_ONCE) {
      if (own.length > 0) {
        const names = new Set(own.map(({ shownPath }) => shownPath));
        const { findings } = await this.reportOn([...own, ...outdated.slice(0, PAGES_AT_ONCE)]);
        const kept = this.latest.findings.filter(({ file }) => !names.has(file));
        this.latest = { ...this.latest, ...counted([...kept, ...findings.filter(({ file }) => names.has(file))]) };
        yield { ...this.latest, pending: outdated.length - PAGES_AT_ONCE };
      }
      for (let start = 0; start < outdated.length; start += PAGES_AT_ONCE) {
        await this.pages.of(outdated.slice(start, start + PAGES_AT_ONCE));
        yield undefined;
      }
    }
    yield await this.run();
  }

  private async reportOn(templates: readonly TemplateFile[]): Promise<Report> {
    const { project, code, facts, flags, folders, typed, loader } = this;
    const index = new TemplateIndex(await this.pages.of(templates));
    const messages = this.messages.run(index);
    const findings = withoutSilenced(project.files, [
      ...templateFindings(index, typed),
      ...index.pages.flatMap(this.lintsIn),
      ...layoutFindings(index.pages),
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
