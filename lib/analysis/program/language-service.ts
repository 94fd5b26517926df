import type TS from 'typescript';
import type { Edit } from '../finding.js';
import type { ProjectFiles } from '../project/files.js';
import { withEdits } from '../project/spelling.js';
import { readerFor, type LoadedProgram } from './load-program.js';

const services = new WeakMap<ProjectFiles, CodeService>();

/** TypeScript's own language service, over the tests too. It has a second program, so it is made when it is first asked. */
export class CodeService {
  readonly service: TS.LanguageService;
  private tried: readonly Edit[] = [];

  static of(loaded: LoadedProgram): CodeService {
    const known = services.get(loaded.files);
    const found = known?.loaded.typescript === loaded.typescript ? known : new CodeService(loaded);
    found.loaded = loaded;
    services.set(loaded.files, found);
    return found;
  }

  private constructor(private loaded: LoadedProgram) {
    const { files, typescript: ts } = loaded;
    const reader = readerFor(ts, files);
    const editsOf = (path: string): Edit[] => this.tried.filter(({ file }) => file === files.shown(path));
    this.service = ts.createLanguageService({
      ...reader,
      realpath: (path) => ts.sys.realpath?.(path) ?? path,
      getDirectories: (path) => ts.sys.getDirectories(path),
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getCompilationSettings: () => this.loaded.program.getCompilerOptions(),
      getScriptFileNames: () => [...this.loaded.allFiles],
      getScriptVersion: (path) => files.stamp(path) + JSON.stringify(editsOf(path)),
      getScriptSnapshot(path) {
        const text = reader.readFile(path);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(withEdits(text, editsOf(path)));
      },
    });
  }

  sourceOf(path: string): TS.SourceFile {
    return this.service.getProgram()!.getSourceFile(path)!;
  }

  /** An error that the code would have after some edits within its lines, and has not now. */
  newErrorAfter(edits: readonly Edit[]): string | undefined {
    const { files, allFiles, typescript: ts } = this.loaded;
    const errorsIn = (path: string) =>
      [...this.service.getSyntacticDiagnostics(path), ...this.service.getSemanticDiagnostics(path)].map((error) => {
        const place = `${files.shown(path)}:${error.file!.getLineAndCharacterOfPosition(error.start ?? 0).line + 1}`;
        return { path, place, code: error.code, text: ts.flattenDiagnosticMessageText(error.messageText, '\n') };
      });
    let after: ReturnType<typeof errorsIn>;
    try {
      this.tried = edits;
      after = allFiles.flatMap(errorsIn);
    } finally {
      this.tried = [];
    }
    const found = after.find(
      ({ path, place, code }) => !errorsIn(path).some((old) => old.place === place && old.code === code),
    );
    return found && `${found.place} would not compile: ${found.text.split('\n')[0]}`;
  }
}
