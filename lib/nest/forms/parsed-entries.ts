import { isUtf8 } from 'node:buffer';
import { isPlainObject } from '../../engine/values/kinds.js';
import { MAX_DEPTH, RefusedFormError, type FormEntry } from '../../forms/submission.js';
import { Upload } from '../../forms/upload.js';

/** Where multer puts the files that it has taken out of the body, as Nest's `FileInterceptor` does. */
export interface MulterRequest {
  readonly file?: MulterFile;
  readonly files?: MulterFile[] | Record<string, MulterFile[]>;
}

interface MulterFile {
  readonly fieldname?: string;
  readonly originalname?: string;
  readonly mimetype?: string;
  readonly buffer?: unknown;
}

/** What @fastify/multipart puts in the body under `attachFieldsToBody: true`. */
interface FastifyPart {
  readonly type: 'field' | 'file';
  readonly value?: unknown;
  readonly filename?: string;
  readonly mimetype?: string;
  readonly toBuffer: () => Promise<Buffer>;
}

/** The fields of a body that a parser has made an object of. */
export function objectEntries(body: unknown): FormEntry[] {
  if (body == null || body === '') return [];
  if (typeof body === 'object' && !Array.isArray(body)) return Object.entries(body);
  throw unsupportedBody();
}

export function unsupportedBody(): RefusedFormError {
  return new RefusedFormError('A form must be sent as urlencoded, as multipart or as a JSON object', 415);
}

/** The fields and files of a multipart body that multer or @fastify/multipart has read. */
export async function multipartEntries(body: unknown, { file, files }: MulterRequest): Promise<FormEntry[]> {
  const entries: FormEntry[] = [];
  for (const [name, value] of objectEntries(body)) {
    const parts = [value].flat();
    if (!parts.some((part) => isFastifyPart(part) || Buffer.isBuffer(part)))
      entries.push([inUtf8(name), withUtf8Names(value, 1)]);
    else for (const part of parts) entries.push([name, await valueOfPart(part)]);
  }
  for (const upload of [file ?? [], Object.values(files ?? {})].flat(2) as MulterFile[]) {
    const { fieldname, originalname = '', mimetype: type, buffer: bytes } = upload;
    if (fieldname) entries.push([inUtf8(fieldname), new Upload(upload, { name: inUtf8(originalname), type, bytes })]);
  }
  return entries;
}

/** Browsers send the names of fields and files in UTF-8, and multer by default reads them as Latin-1. */
function inUtf8(name: string): string {
  const bytes = Buffer.from(name, 'latin1');
  return bytes.toString('latin1') === name && isUtf8(bytes) ? bytes.toString() : name;
}

function withUtf8Names(value: unknown, depth: number): unknown {
  if (depth > MAX_DEPTH) return value;
  if (Array.isArray(value) && Object.keys(value).length === value.length) {
    return value.map((item) => withUtf8Names(item, depth + 1));
  }
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [inUtf8(name), withUtf8Names(item, depth + 1)]),
  );
}

/** Each part refers to the whole body, which no visitor can make an object do. */
function isFastifyPart(value: unknown): value is FastifyPart {
  const { fieldname, fields } = (value ?? {}) as { fieldname?: string; fields?: Record<string, unknown> };
  return typeof fieldname === 'string' && [fields?.[fieldname]].flat().includes(value);
}

/** Undefined for the empty part that a file input sends when no file is chosen. */
async function valueOfPart(part: unknown): Promise<unknown> {
  // Of a file, `attachFieldsToBody: 'keyValues'` keeps only the bytes.
  if (Buffer.isBuffer(part)) return part.length > 0 ? new Upload(part, { bytes: part }) : undefined;
  if (!isFastifyPart(part)) return part;
  if (part.type === 'field') return part.value;
  if (!part.filename) return undefined;
  return new Upload(part, { name: part.filename, type: part.mimetype, bytes: await part.toBuffer() });
}
