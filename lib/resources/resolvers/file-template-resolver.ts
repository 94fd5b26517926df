import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname, resolve, sep } from 'node:path';
import { checkOptions, FLAG } from '../../options/option-rules.js';
import type { LoadedTemplate, TemplateLookup } from '../loaded-template.js';
import { isAbsence, isFolder, requireFolder, type FileSource } from '../reading/folders.js';
import { tooLarge, type Resource, type ResourceRequest } from '../reading/resource.js';
import { UnfinishedFiles } from '../reading/unfinished-files.js';
import { usualExtension } from '../template-mode.js';
import { TEMPLATE_RESOLVER_RULES, type TemplateResolverOptions } from '../template-resolver-options.js';
import { TemplateResolver, type ResolverHost } from '../template-resolver.js';

/** The options of {@link FileTemplateResolver}. */
export interface FileTemplateResolverOptions extends TemplateResolverOptions {
  /** Whether the application may start without the folder. Default false. */
  readonly optional?: boolean;
}

const DEFAULT_FOLDER = 'templates/';

/** Reads templates from disk: by default `templates/*.html`, from the working directory. */
export class FileTemplateResolver extends TemplateResolver {
  private readonly optional: boolean;
  private readonly ownPrefix: string | undefined;
  #source: FileSource | undefined;
  readonly #hosts = new Set<ResolverHost>();
  readonly #unfinished = new UnfinishedFiles(() => {
    for (const host of this.#hosts) host.invalidate();
  });

  constructor(options: FileTemplateResolverOptions = {}) {
    checkOptions(new.target.name, options, { ...TEMPLATE_RESOLVER_RULES, optional: FLAG });
    super({
      ...options,
      prefix: absolutePrefix(options.prefix ?? DEFAULT_FOLDER),
      suffix: options.suffix ?? usualExtension(options.templateMode),
      trusted: options.trusted ?? true,
      decoupledLogic: options.decoupledLogic ?? true,
    });
    this.optional = options.optional ?? false;
    this.ownPrefix = options.prefix;
  }

  /** @internal Moves the default folder. Comes before `init`. A `source` takes the place of the disk. */
  startDefaultsAt(root: string, source?: FileSource): void {
    this.#source = source;
    const start = this.ownPrefix === undefined ? root : source?.base;
    if (start) Object.assign(this, { prefix: absolutePrefix(this.ownPrefix ?? DEFAULT_FOLDER, start) });
  }

  /** @internal */
  override get folders(): readonly string[] {
    return [dirname(`${this.prefix}name`)];
  }

  override init(host?: ResolverHost): void {
    if (host) this.#hosts.add(host);
    if (this.optional) return;
    for (const folder of this.folders) requireFolder(folder, `the option prefix of ${this.name}`);
  }

  override close(): void {
    this.#hosts.clear();
    this.#unfinished.close();
  }

  /** @internal */
  override develop(): void {
    this.#unfinished.developing = true;
  }

  /** @internal */
  override async load(name: string, lookup: TemplateLookup, notes: string[]): Promise<LoadedTemplate | null> {
    const template = await super.load(name, lookup, notes);
    return template && this.#unfinished.isInDoubt(template.resourceName) ? { ...template, cacheable: false } : template;
  }

  protected async read(path: string, { maxBytes }: ResourceRequest): Promise<Resource | null> {
    if (this.#source) return this.#source.read(path);
    try {
      const found = await stat(path);
      if (!found.isFile()) return null;
      if (found.size > maxBytes) throw tooLarge(path, maxBytes);
      const hasChanged = () =>
        stat(path).then(
          ({ mtimeMs, size }) => mtimeMs !== found.mtimeMs || size !== found.size,
          () => true,
        );
      const bytes = await readFile(path);
      // A save may have begun since the look at the file.
      const modifiedMs = bytes.byteLength === found.size ? found.mtimeMs : Date.now();
      const readAnew = () => readFile(path).catch(() => null);
      return this.#unfinished.review(path, bytes, { modifiedMs, hasChanged, readAnew });
    } catch (error) {
      if (isAbsence(error)) return this.#unfinished.review(path, null);
      throw error;
    }
  }

  protected override async list(stem: string): Promise<readonly string[]> {
    const folder = stem.slice(0, Math.max(stem.lastIndexOf('/'), stem.lastIndexOf(sep)) + 1);
    // In any case, so that a misnamed message file is noticed.
    const start = stem.toLowerCase();
    try {
      return (await readdir(folder))
        .map((name) => folder + name)
        .filter((path) => path.toLowerCase().startsWith(start));
    } catch (error) {
      if (isAbsence(error)) return [];
      throw error;
    }
  }
}

/** `join(__dirname, 'views')` means a folder, slash or no slash; `templates/mail-` means the start of file names. */
function absolutePrefix(prefix: string, start = '.'): string {
  const path = resolve(start, prefix);
  const startsFileNames = /[-_.]$/.test(prefix) && !isFolder(path);
  return startsFileNames || path.endsWith(sep) ? path : path + sep;
}
