import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { abandon, endSource, takeSource } from '../engine/runtime/loops/sources.js';
import type { MailAttachment, MailCalendarEvent, MailFields } from './mail-message.js';

/** A stream can be read once, but may go with many mails: as a default, to several recipients, or in a second try. */
const contents = new WeakMap<Readable, Promise<Buffer>>();

/** The streams that a mail hands over. It has not been checked yet, so it may have any shape. */
function streamsOf(mail: unknown): (Readable | ReadableStream)[] {
  const { attachments, icalEvent } = Object(mail) as { attachments?: unknown; icalEvent?: unknown };
  return [attachments, icalEvent]
    .flat()
    .flatMap((file) => [file, (Object(file) as { content?: unknown }).content])
    .filter((content) => content instanceof Readable || content instanceof ReadableStream);
}

/** Ends those that have not ended themselves. */
export function endStreams(mail: unknown): void {
  for (const stream of streamsOf(mail)) {
    if (!(stream instanceof Readable)) endSource(stream);
    else if (!stream.destroyed) abandon(stream, undefined);
  }
}

/** The model may list the same files, and must leave their streams alone. */
function takeStreams(mail: unknown): Readable[] {
  const streams = streamsOf(mail).filter((stream) => stream instanceof Readable);
  streams.forEach(takeSource);
  return streams;
}

/** Starts to read a mail's streams, as one that fails with nobody listening ends the process. */
export function startReading(mail: unknown): void {
  for (const stream of takeStreams(mail)) contentOf(stream).catch(() => {});
}

/** For a mail that nodemailer reads itself, after `prepare`. If that or a stream fails, none of them will be read. */
export async function guardingStreams(mail: unknown, prepare: () => Promise<void>): Promise<void> {
  const streams = takeStreams(mail);
  for (const stream of streams) stream.on('error', () => {});
  try {
    await prepare();
    for (const { errored } of streams) if (errored) throw errored;
  } catch (error) {
    endStreams(mail);
    throw error;
  }
}

/**
 * Checked fields with bytes in place of streams and `File`s. nodemailer takes no `File`, and would meet a stream's
 * failure only when half of the mail is with the server.
 */
export async function withContentRead(fields: MailFields): Promise<MailFields> {
  const [icalEvent, ...attachments] = await Promise.all([
    fields.icalEvent && read(fields.icalEvent as MailCalendarEvent),
    ...(fields.attachments ?? []).map(read),
  ]);
  return { ...fields, ...(fields.attachments && { attachments }), ...(icalEvent && { icalEvent }) };
}

async function read<File extends Pick<MailAttachment, 'content'>>(file: File): Promise<File> {
  const { content } = file;
  if (content instanceof Blob) return { ...file, content: Buffer.from(await content.arrayBuffer()) };
  return content instanceof Readable ? { ...file, content: await contentOf(content) } : file;
}

function contentOf(stream: Readable): Promise<Buffer> {
  let content = contents.get(stream);
  if (content === undefined) {
    content = stream.readableEnded
      ? Promise.reject(new Error("An attachment's stream has been read already, so the file would be empty"))
      : buffer(stream);
    contents.set(stream, content);
  }
  return content;
}
