import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import type { AppFacts } from '../../../lib/analysis/program/read-program.js';
import { ProjectFiles } from '../../../lib/analysis/project/files.js';
import { readCatalogue } from '../../../lib/analysis/project/message-catalogue.js';
import { openProject } from '../../../lib/analysis/project/project.js';
import { SourceFiles } from '../../../lib/analysis/project/source-files.js';
import { listTemplateFolders } from '../../../lib/analysis/project/template-files.js';
import { compilerFor } from '../../../lib/analysis/templates/app-compiler.js';
import { TemplateLoader } from '../../../lib/analysis/templates/template-loader.js';
import { Pages } from '../../../lib/analysis/index/pages.js';
import { templateFindings } from '../../../lib/analysis/index/template-findings.js';
import { TemplateIndex } from '../../../lib/analysis/index/template-index.js';
import { TypedProject } from '../../../lib/analysis/walk/typed-project.js';
import type { ProgramFacts, Render } from '../../../lib/analysis/program/program-facts.js';
import { enterProject } from '../../support/cli-project.js';

const file = fileURLToPath(new URL('shop-types.ts', import.meta.url));
const program = ts.createProgram([file], {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts'],
  types: [],
});
const checker = program.getTypeChecker();
const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
const symbolOf = (name: string) => exported.find((symbol) => symbol.name === name)!;

export const typeNamed = (name: string) => checker.getDeclaredTypeOfSymbol(symbolOf(name));

/** A render whose variables are the properties of an interface in shop-types.ts. */
export function render(view: string, model = 'Shop', more: Partial<Render> & { optional?: string[] } = {}): Render {
  const variables = typeNamed(model)
    .getProperties()
    .map(
      (one) =>
        [one.name, { types: [checker.getTypeOfSymbol(one)], optional: more.optional?.includes(one.name) }] as const,
    );
  const origin = { name: `${model}Controller.show`, file: 'src/shop.ts', line: 7, column: 3 };
  return { view, origin, variables: new Map(variables), open: false, ...more };
}

export function factsWith(renders: Render[], more: Partial<ProgramFacts> = {}): ProgramFacts {
  return {
    typescript: ts,
    program,
    root: dirname(file),
    renders,
    providers: new Map([['nursery', typeNamed('Plant')]]),
    helpers: new Map([['money', typeNamed('Money')]]),
    types: new Map(['Size', 'Tree', 'Plant'].map((name) => [name, checker.getTypeOfSymbol(symbolOf(name))])),
    namedFields: [],
    ...more,
  };
}

/** `templates` are by name. A name with a dot is a file's whole path. */
export async function inputFor(templates: Record<string, string>, facts: ProgramFacts) {
  const paths = Object.entries(templates).map(([name, text]) => [
    name.includes('.') ? name : `templates/${name}.html`,
    text,
  ]);
  enterProject(Object.fromEntries(paths));
  return inputHere(facts);
}

/** For the templates and messages in the working directory. */
export async function inputHere(facts: ProgramFacts) {
  const project = await openProject(new ProjectFiles(process.cwd()), {});
  const folders = listTemplateFolders(project);
  const compiler = compilerFor(
    project,
    { attribute: ['app:price', 'app:let'] },
    'routes' in facts ? (facts as AppFacts) : ({ ...facts, dialects: [] } as unknown as AppFacts),
  );
  const loader = new TemplateLoader(project, folders.templates, ['remote/*'], compiler.limits);
  const catalogue = readCatalogue(project, folders, new SourceFiles(project.files, {}));
  const routes = { files: project.files, routes: [], staticFolders: [] };
  const known = { templateNames: [], knowsProviders: true, knowsTypes: true, keepsValues: true };
  const typed = new TypedProject({ compiler, program: facts, catalogue, routes, ...known });
  const pages = new Pages(typed, loader, folders.templates);
  return { typed, loader, index: async () => new TemplateIndex(await pages.of(folders.templates)) };
}

export async function checkTypes(input: Awaited<ReturnType<typeof inputHere>>) {
  const index = await input.index();
  return { findings: templateFindings(index, input.typed), ...index.coverage() };
}

export async function check(templates: Record<string, string>, renders = [render('page')]) {
  return checkTypes(await inputFor(templates, factsWith(renders)));
}

/** Each finding as `template:line code`. */
export async function findings(templates: Record<string, string>, renders?: Render[]): Promise<string[]> {
  const found = (await check(templates, renders)).findings;
  return found
    .map(({ file: path, line, code }) => `${path.replace(/^templates\/|\.html$/g, '')}:${line} ${code}`)
    .sort();
}

/** An expression alone is printed. */
export function markupOf(source: string): string {
  return source.startsWith('<') ? source : `<p th:text="${source}"></p>`;
}
