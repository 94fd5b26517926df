import type { IncomingMessage } from 'node:http';
import { MIMEType } from 'node:util';
import { brotliDecompressSync, unzipSync } from 'node:zlib';
import { DEFAULT_MAX_FIELDS, RefusedFormError, tooManyFields, type FormEntry } from '../../forms/submission.js';
import type { Exchange } from '../../views/request/exchange.js';
import { multipartEntries, objectEntries, unsupportedBody, type MulterRequest } from './parsed-entries.js';
import { keptFormBody, MULTIPART, URLENCODED } from './platform-hooks.js';

/** Unlike a file, every byte of a urlencoded or JSON body costs parsing. This is Fastify's limit. */
const DEFAULT_TEXT_BYTES = 1024 * 1024;
const DEFAULT_MULTIPART_BYTES = 10 * 1024 * 1024;

const JSON_TYPE = /^application\/json\s*(?:;|$)/i;

/** A body can be read once, but a second `@Form` or the target of a forward needs it too. */
const READING = Symbol('thymelike.formEntries');

type Request = IncomingMessage & { [READING]?: Promise<FormEntry[]> };

interface BodyLimits {
  readonly maxBytes?: number;
  readonly maxFields?: number;
}

/** The fields of a request: its query for a GET, else its body, which is read here if no parser has done so. */
export async function formEntriesOf(exchange: Exchange, limits: BodyLimits): Promise<FormEntry[]> {
  if (exchange.method === 'GET' || exchange.method === 'HEAD') return Object.entries(exchange.query);
  const request = exchange.request as MulterRequest & { readonly raw?: IncomingMessage };
  const raw: Request = request.raw ?? (request as IncomingMessage);
  const type = exchange.header('content-type') ?? '';

  if (raw[READING]) return raw[READING];

  const kept = keptFormBody(raw);
  if (kept && !/charset="?iso-8859-1/i.test(type)) return parseUrlencoded(decompress(kept, raw));
  const { body } = exchange;
  // Serverless adapters and raw parsers leave the bytes where a parser would leave its result.
  const bytes = Buffer.isBuffer(body) ? body : undefined;
  if (bytes || (!raw.readableDidRead && !raw.readableEnded && isEmpty(body))) {
    return (raw[READING] = readEntries(raw, bytes, type, limits));
  }
  return MULTIPART.test(type) ? multipartEntries(body, request) : objectEntries(body);
}

async function readEntries(
  request: IncomingMessage,
  bytes: Buffer | undefined,
  type: string,
  limits: BodyLimits,
): Promise<FormEntry[]> {
  const isMultipart = MULTIPART.test(type);
  const { maxBytes = isMultipart ? DEFAULT_MULTIPART_BYTES : DEFAULT_TEXT_BYTES, maxFields = DEFAULT_MAX_FIELDS } =
    limits;
  const body = await readBody(request, bytes, maxBytes);
  if (isMultipart) return parseMultipart(body, type, maxFields);
  if (body.length === 0 || URLENCODED.test(type)) return parseUrlencoded(body);
  if (!JSON_TYPE.test(type)) throw unsupportedBody();
  return objectEntries(parseJson(body));
}

function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    throw new RefusedFormError('The JSON body is malformed');
  }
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

/** The parts are counted first, as the parser has no limit and holds the event loop until it is done. */
async function parseMultipart(body: Buffer, type: string, maxFields: number): Promise<FormEntry[]> {
  const boundary = Buffer.from(`--${new MIMEType(type).params.get('boundary') ?? ''}`, 'latin1');
  for (let parts = 0, at = body.indexOf(boundary); at >= 0; at = body.indexOf(boundary, at + boundary.length)) {
    if (parts++ > maxFields) throw tooManyFields(maxFields);
  }
  const form = await new Response(body, { headers: { 'content-type': type } }).formData().catch(() => {
    throw new RefusedFormError('The multipart body is malformed');
  });
  // A file input with no file chosen sends an empty part without a name.
  return [...form].filter(([, value]) => typeof value === 'string' || value.name !== '' || value.size > 0);
}

async function readBody(request: IncomingMessage, bytes: Buffer | undefined, maxBytes: number): Promise<Buffer> {
  if ((request.headers['content-encoding'] ?? 'identity') !== 'identity') {
    throw new RefusedFormError('A compressed form is not supported', 415);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if (Number(request.headers['content-length']) > maxBytes) throw tooLarge(maxBytes);
    for await (const chunk of bytes
      ? [bytes]
      : (request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>)) {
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
