import { dirname, join, relative, resolve } from 'node:path';
import type TS from 'typescript';
import { withSlashes, type ProjectFiles } from '../project/files.js';
import { UsageError } from '../usage-error.js';
import { compilerBeside } from './load-compiler.js';

export interface ProgramSettings {
  readonly 'no-types'?: boolean;
  readonly tsconfig?: string;
  readonly source?: readonly string[];
}

/** A project as its own compiler sees it. */
export interface LoadedProgram {
  readonly files: ProjectFiles;
  readonly typescript: typeof TS;
  readonly program: TS.Program;
  /** The folder of tsconfig.json. */
  readonly root: string;
  /** All that the configuration includes, also the tests, which the program has not. */
  readonly allFiles: readonly string[];
  /** tsconfig.json, and those that it extends or refers to. */
  readonly configFiles: readonly string[];
}

/** What a test renders says nothing of the application. */
const TEST =
  /\.(?:spec|test|e2e-spec)\.[cm]?[jt]sx?$|^(?!(?:.*\/)?src\/)(?:.*\/)?(?:tests?|__tests__)\/.*(?<!\.d\.ts)$/;
const NO_INPUTS = 18003;

/** Loads programs. It parses a file once for all of them, and again when it has changed. */
export class ProgramLoader {
  private readonly parsed = new Map<string, { stamp: string; file: TS.SourceFile | undefined }>();
  private readonly programs = new Map<string, TS.Program>();

  constructor(private readonly files: ProjectFiles) {}

  /** The program, or why there is none. */
  load(settings: ProgramSettings = {}): LoadedProgram | string {
    const { files } = this;
    if (settings['no-types']) return '--no-types is given';
    const configFile = findConfig(files, settings);
    if (!configFile) return 'there is no tsconfig.json. Name one with --tsconfig';
    const ts = compilerBeside(configFile);
    if (typeof ts === 'string') return ts;
    const configs = readConfigs(ts, files, configFile);
    if (typeof configs === 'string') return configs;

    const root = dirname(configFile);
    const [own, ...referenced] = [...configs.values()] as [TS.ParsedCommandLine];
    const names = [own, ...referenced].flatMap((config) => [...config.fileNames, ...unsavedFilesOf(config, files)]);
    const rootNames = [...new Set(names)].filter((name) => !TEST.test(withSlashes(relative(root, name))));
    if (rootNames.length === 0) return `${files.shown(configFile)} includes no files`;
    // A tsconfig.json that only lists other projects has no options worth the name.
    const options = withoutBrowser(ts, largestOf(own.fileNames.length > 0 ? [own] : [own, ...referenced]).options);
    const host = this.hostFor(ts, options);
    const { projectReferences } = own;
    const program = ts.createProgram({
      rootNames,
      options,
      host,
      projectReferences,
      oldProgram: this.programs.get(configFile),
    });
    this.programs.set(configFile, program);
    const configFiles = [...configs].flatMap(([file, { options: its }]) => [file, ...extendedBy(its)]);
    return { files, typescript: ts, program, root, allFiles: [...new Set(names)], configFiles };
  }

  private hostFor(ts: typeof TS, options: TS.CompilerOptions): TS.CompilerHost {
    const host = Object.assign(ts.createCompilerHost(options), readerFor(ts, this.files));
    // Each import asks for the same folders again.
    for (const name of ['fileExists', 'directoryExists', 'realpath'] as const)
      Object.assign(host, { [name]: remembering(host[name]!.bind(host)) });
    const parse = host.getSourceFile.bind(host);
    const modes = ts.JSDocParsingMode as typeof ts.JSDocParsingMode | undefined;
    const settings = ts.version + ts.createDocumentRegistry().getKeyForCompilationSettings(options);
    host.getSourceFile = (name, given, ...rest) => {
      const [key, stamp] = [settings + name, this.files.stamp(name)];
      // The comments of packages are a good part of all there is to parse.
      const jsDocParsingMode = name.includes('/node_modules/') ? modes?.ParseForTypeInfo : modes?.ParseAll;
      const how = typeof given === 'object' ? { ...given, jsDocParsingMode } : given;
      if (this.parsed.get(key)?.stamp !== stamp) this.parsed.set(key, { stamp, file: parse(name, how, ...rest) });
      return this.parsed.get(key)!.file;
    };
    // As in an editor, a referenced project is read from its sources, built or not.
    return Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
  }
}

function remembering(ask: (path: string) => unknown): (path: string) => unknown {
  const answers = new Map<string, unknown>();
  return (path) => answers.get(path) ?? answers.set(path, ask(path)).get(path);
}

export function readerFor({ sys }: typeof TS, files: ProjectFiles) {
  return {
    getCurrentDirectory: () => files.base,
    readFile: (path: string) => files.unsavedText(path) ?? sys.readFile(path),
    fileExists: (path: string) => files.unsavedText(path) !== undefined || sys.fileExists(path),
    directoryExists: (path: string) => sys.directoryExists(path) || files.unsavedBelow(path).length > 0,
  };
}

/** The new files in the folders that a configuration includes, which TypeScript's own listing cannot see. */
function unsavedFilesOf({ wildcardDirectories = {} }: TS.ParsedCommandLine, files: ProjectFiles): string[] {
  return Object.keys(wildcardDirectories)
    .flatMap((folder) => files.unsavedBelow(folder).map(withSlashes))
    .filter((path) => /\.[cm]?tsx?$/.test(path) && !path.includes('/node_modules/') && !files.statsOf(path));
}

/** The default library has the browser's types, which are half of all there is to parse. Node's have `URL` and its kin. */
function withoutBrowser(ts: typeof TS, options: TS.CompilerOptions): TS.CompilerOptions {
  const hasNode = options.types?.includes('node') ?? ts.version.startsWith('5.');
  const language = /^(lib\.es\w+)\.full\.d\.ts$/.exec(ts.getDefaultLibFileName(options))?.[1];
  return hasNode && language && !options.lib && !options.noLib ? { ...options, lib: [`${language}.d.ts`] } : options;
}

/** The nearest one above the code, within its package or the project's folder. */
function findConfig(files: ProjectFiles, { tsconfig, source = [] }: ProgramSettings): string | undefined {
  if (tsconfig !== undefined) {
    const file = files.resolve(tsconfig, files.isFolder(tsconfig) ? 'tsconfig.json' : '');
    if (!files.isFile(file)) throw new UsageError(`The file ${file} does not exist (--tsconfig)`);
    return file;
  }
  for (const start of source.length === 1 ? [source[0]!, '.'] : ['.']) {
    for (let folder = files.resolve(start); ; folder = dirname(folder)) {
      if (files.isFile(join(folder, 'tsconfig.json'))) return join(folder, 'tsconfig.json');
      if (files.isFile(join(folder, 'package.json')) || folder === dirname(folder)) break;
    }
  }
  return undefined;
}

/** The project's own comes first. */
function readConfigs(
  ts: typeof TS,
  files: ProjectFiles,
  configFile: string,
): Map<string, TS.ParsedCommandLine> | string {
  const configs = new Map<string, TS.ParsedCommandLine>();
  const problems: TS.Diagnostic[] = [];
  const host = {
    ...ts.sys,
    ...readerFor(ts, files),
    onUnRecoverableConfigFileDiagnostic: (problem: TS.Diagnostic) => problems.push(problem),
  };
  const paths = new Set([configFile]);
  for (const file of paths) {
    const config = ts.getParsedCommandLineOfConfigFile(file, undefined, host);
    if (config) problems.push(...ts.getConfigFileParsingDiagnostics(config).filter(({ code }) => code !== NO_INPUTS));
    if (!config || problems[0]) {
      return `${files.shown(file)} cannot be read: ${ts.flattenDiagnosticMessageText(problems[0]?.messageText, ' ')}`;
    }
    configs.set(file, config);
    for (const reference of config.projectReferences ?? [])
      paths.add(resolve(ts.resolveProjectReferencePath(reference)));
  }
  return configs;
}

function largestOf(configs: readonly TS.ParsedCommandLine[]): TS.ParsedCommandLine {
  return configs.reduce((largest, config) => (config.fileNames.length > largest.fileNames.length ? config : largest));
}

function extendedBy({ configFile }: TS.CompilerOptions): string[] {
  return (configFile as TS.TsConfigSourceFile | undefined)?.extendedSourceFiles ?? [];
}
