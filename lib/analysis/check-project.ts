import type { Compiler } from '../engine/compile/compiler.js';
import { Template } from '../engine/parse/template.js';
import { distinct, type Finding } from './finding.js';
import { MessageCheck, type MessageSettings } from './messages/check-messages.js';
import type { ProgramSettings } from './program/load-program.js';
import type { AppFacts } from './program/read-program.js';
import { readCatalogue, type MessageCatalogue } from './project/message-catalogue.js';
import type { Project, ProjectSettings } from './project/project.js';
import { SourceFiles, type NameSettings } from './project/source-files.js';
import { listTemplateFolders, type TemplateFile, type TemplateFolders } from './project/template-files.js';
import type { Report } from './report.js';
import type { Routes } from './routes.js';
import { withoutSilenced } from './silenced.js';
import { compilerFor, type DialectSettings } from './templates/app-compiler.js';
import { AttributeLints } from './templates/attribute-lints.js';
import { Callers } from './templates/callers.js';
import { compileFindings } from './templates/compile-problems.js';
import { expressionFindings } from './templates/expression-lints.js';
import { helperMethodFindings } from './templates/helper-methods.js';
import { Inspections, oncePerPage, type Inspection } from './templates/inspection.js';
import { layoutFindings } from './templates/layout-lints.js';
import { portingList } from './templates/porting-list.js';
import { TemplateLoader } from './templates/template-loader.js';
import { viewNameFindings } from './templates/view-names.js';
import { checkTypes, type TypeReport } from './types/check-types.js';

export interface CheckSettings
  extends ProjectSettings, ProgramSettings, NameSettings, MessageSettings, DialectSettings {
  readonly spring?: boolean;
}

const PAGES_AT_ONCE = 10;

/** Compiles every template file, and holds what the compiler met against the messages and the code. */
export class ProjectCheck {
  readonly folders: TemplateFolders;
  private readonly facts: AppFacts | undefined;
  private readonly compiler: Compiler;
  private readonly loader: TemplateLoader;
  readonly catalogue: MessageCatalogue;
  private readonly messages: MessageCheck;
  private readonly handlers: Routes;
  private readonly lints: AttributeLints;
  private readonly lintsIn = oncePerPage(({ page, expressions }) => [
    ...(page instanceof Template ? this.lints.findingsIn(page) : []),
    ...expressions.flatMap((expression) => expressionFindings(expression, this.handlers)),
  ]);
  private readonly inspections: Inspections;
  private latest: Report | undefined;

  /** `code` is what TypeScript says of the project, or why it was not asked. */
  constructor(
    private readonly project: Project,
    private readonly code: AppFacts | string,
    private readonly flags: CheckSettings,
  ) {
    this.facts = typeof code === 'string' ? undefined : code;
    this.folders = listTemplateFolders(project);
    this.compiler = compilerFor(project, flags, this.facts);
    this.loader = new TemplateLoader(project, this.folders.templates, flags.external ?? [], this.compiler.limits);
    this.inspections = new Inspections(this.compiler, this.loader);
    const sources = new SourceFiles(project.files, flags);
    this.catalogue = readCatalogue(project, this.folders, sources);
    this.messages = new MessageCheck(project, this.catalogue, sources, flags);
    this.handlers = this.facts ?? { files: project.files, routes: [], staticFolders: [] };
    this.lints = new AttributeLints(this.compiler.dialects);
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
    const outdated = templates.filter((file) => !own.includes(file) && this.inspections.isOutdated(file));
    if (this.latest && outdated.length > PAGES_AT_ONCE) {
      if (own.length > 0) {
        const names = new Set(own.map(({ shownPath }) => shownPath));
        const { findings } = await this.reportOn([...own, ...outdated.slice(0, PAGES_AT_ONCE)]);
        const kept = this.latest.findings.filter(({ file }) => !names.has(file));
        this.latest = { ...this.latest, ...counted([...kept, ...findings.filter(({ file }) => names.has(file))]) };
        yield { ...this.latest, pending: outdated.length - PAGES_AT_ONCE };
      }
      for (let start = 0; start < outdated.length; start += PAGES_AT_ONCE) {
        await this.examine(outdated.slice(start, start + PAGES_AT_ONCE));
        yield undefined;
      }
    }
    yield await this.run();
  }

  /** The costly part, which is remembered for each page. */
  private async examine(templates: readonly TemplateFile[]): Promise<{ inspection: Inspection; typed?: TypeReport }> {
    const { facts, loader, compiler, catalogue } = this;
    const inspection = await this.inspections.of(templates);
    return { inspection, typed: facts && (await checkTypes({ facts, loader, compiler, templates, catalogue })) };
  }

  private async reportOn(templates: readonly TemplateFile[]): Promise<Report> {
    const { project, code, facts, flags, folders, compiler, loader } = this;
    const { inspection, typed } = await this.examine(templates);
    const callers = new Callers(inspection, loader);
    const knowsProviders =
      project.options !== undefined || flags.expose !== undefined || facts?.knowsProviders === true;
    const knowsTypes = project.options?.types !== undefined || !facts?.hidesTypes;
    const messages = this.messages.run(inspection, callers);
    const findings = withoutSilenced(project.files, [
      ...compileFindings({ inspection, callers, loader, compiler, knowsProviders, knowsTypes }),
      ...helperMethodFindings(inspection.all('helperCalls'), compiler.dialects),
      ...inspection.parts.flatMap(this.lintsIn),
      ...layoutFindings(inspection),
      ...(facts ? [...facts.findings, ...(await viewNameFindings(facts, folders, loader))] : []),
      ...messages.findings,
      ...(typed?.findings ?? []),
    ]);
    return {
      templates: inspection.parts.length,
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
      types: typed && {
        expressions: typed.expressions,
        judged: typed.judged,
        viewsWithoutModel: typed.viewsWithoutModel,
      },
      porting: flags.spring ? portingList(inspection, compiler) : undefined,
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
