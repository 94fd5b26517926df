import type { IncomingMessage } from 'node:http';
import { brotliDecompressSync, unzipSync } from 'node:zlib';
import type { Exchange } from '../../views/exchange.js';
import { RefusedFormError, type FormEntry } from '../../views/forms/submission.js';
import { Upload } from '../../views/forms/upload.js';
import { keptFormBody, MULTIPART, URLENCODED } from './platform-hooks.js';

/** Unlike a file, every byte of a urlencoded body costs parsing. This is Fastify's limit. */
const DEFAULT_URLENCODED_BYTES = 1024 * 1024;
const DEFAULT_MULTIPART_BYTES = 10 * 1024 * 1024;

interface ParsedRequest {
  readonly raw?: IncomingMessage;
  readonly file?: MulterFile;
  readonly files?: MulterFile[] | Record<string, MulterFile[]>;
}

interface MulterFile {
  readonly fieldname?: string;
}

/** A body can be read once, but a second `@Form` or the target of a forward needs it too. */
const bodiesRead = new WeakMap<IncomingMessage, Promise<FormEntry[]>>();

/** The fields of a request: its query for a GET, else its body, which is read here if no parser has done so. */
export async function formEntriesOf(exchange: Exchange, maxBytes: number | undefined): Promise<FormEntry[]> {
  if (exchange.method === 'GET' || exchange.method === 'HEAD') return Object.entries(exchange.query);
  const request = exchange.request as ParsedRequest;
  const raw = request.raw ?? (request as IncomingMessage);
  const type = exchange.header('content-type') ?? '';

  let reading = bodiesRead.get(raw);
  if (!reading && !raw.readableDidRead && !raw.readableEnded && isEmpty(exchange.body)) {
    if (MULTIPART.test(type)) reading = readMultipart(raw, type, maxBytes ?? DEFAULT_MULTIPART_BYTES);
    else if (URLENCODED.test(type)) reading = readBody(raw, maxBytes ?? DEFAULT_URLENCODED_BYTES).then(parseUrlencoded);
    if (reading) bodiesRead.set(raw, reading);
  }
  if (reading) return reading;

  const kept = keptFormBody(raw);
  if (kept && !/charset="?iso-8859-1/i.test(type)) return parseUrlencoded(decompress(kept, raw));
  return [...parsedEntries(exchange.body), ...uploadsOf(request)];
}

function isEmpty(body: unknown): boolean {
  return body == null || Object.keys(body).length === 0;
}

function parseUrlencoded(body: Buffer): FormEntry[] {
  return [...new URLSearchParams(body.toString())];
}

/** The body parser has accepted these bytes, so what they inflate to is within its limit. */
function decompress(body: Buffer, request: IncomingMessage): Buffer {
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  if (encoding === 'identity') return body;
  return encoding === 'br' ? brotliDecompressSync(body) : unzipSync(body);
}

function parsedEntries(body: unknown): FormEntry[] {
  if (body == null || body === '') return [];
  if (typeof body === 'object' && !Array.isArray(body) && !Buffer.isBuffer(body)) return Object.entries(body);
  throw new RefusedFormError('A form must be sent as urlencoded, as multipart or as a JSON object', 415);
}

/** The files that multer has taken out of the body, as Nest's `FileInterceptor` does. */
function uploadsOf({ file, files }: ParsedRequest): FormEntry[] {
  return [file ?? [], Object.values(files ?? {})]
    .flat(2)
    .flatMap((upload: MulterFile): FormEntry[] => (upload.fieldname ? [[upload.fieldname, new Upload(upload)]] : []));
}

async function readMultipart(request: IncomingMessage, type: string, maxBytes: number): Promise<FormEntry[]> {
  const body = await readBody(request, maxBytes);
  const form = await new Response(body, { headers: { 'content-type': type } }).formData().catch(() => {
    throw new RefusedFormError('The multipart body is malformed');
  });
  // A file input with no file chosen sends an empty part without a name.
  return [...form].filter(([, value]) => typeof value === 'string' || value.name !== '' || value.size > 0);
}

async function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  if ((request.headers['content-encoding'] ?? 'identity') !== 'identity') {
    throw new RefusedFormError('A compressed form is not supported', 415);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if (Number(request.headers['content-length']) > maxBytes) throw tooLarge(maxBytes);
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > maxBytes) throw tooLarge(maxBytes);
      chunks.push(chunk);
    }
  } catch (error) {
    // The rest is thrown away, since a browser reads the answer only when it has sent everything.
    request.resume();
    throw error instanceof RefusedFormError ? error : new RefusedFormError('The form was not sent to its end');
  }
  return Buffer.concat(chunks);
}

function tooLarge(maxBytes: number): RefusedFormError {
  return new RefusedFormError(`The form is larger than ${maxBytes} bytes`, 413);
}
