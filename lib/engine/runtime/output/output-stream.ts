import { constants } from 'node:buffer';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Cursor } from '../loops/cursor.js';
import type { Render } from '../render.js';
import { ByteWriter } from './byte-writer.js';

const CHUNK_BYTES = 16 * 1024;

/** Carries a render's output to a reader, and holds the render while the reader is behind. */
export class OutputStream extends Readable {
  private writer: ByteWriter | undefined;
  private earlierLength = 0;
  private scheduled = false;
  private wanted = true;
  private wake: (() => void) | undefined;
  private readonly cursors = new Set<Cursor>();

  /** `write` is called at the first read. */
  constructor(
    private readonly render: Render,
    private readonly write: (writer: ByteWriter) => Promise<unknown>,
  ) {
    super();
    render.output = this;
  }

  /** The characters that the render has written. */
  get length(): number {
    return this.earlierLength + (this.writer?.length ?? 0);
  }

  override _read(): void {
    this.wanted = true;
    this.wake?.();
    if (this.writer) return;
    // What lies between two hand-overs may be as long as a string can be.
    const writer = (this.writer = new ByteWriter(constants.MAX_STRING_LENGTH, this.render));
    this.write(writer).then(
      () => {
        this.pushBytes(writer.end());
        this.push(null);
      },
      (failure: unknown) => this.destroy(failure as Error),
    );
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    for (const cursor of this.cursors) cursor.abandon();
    this.wake?.();
    done(error);
  }

  /** Gives a promise if the render must wait. Small pieces are gathered until the render waits for something else. */
  gather(writer: ByteWriter): Promise<void> | undefined {
    if (this.destroyed || !this.wanted || writer.size >= CHUNK_BYTES) return this.send(writer);
    this.earlierLength += writer.restartLength();
    if (!this.scheduled) {
      this.scheduled = true;
      setImmediate(() => {
        this.scheduled = false;
        if (writer.size > 0) this.pushBytes(writer.take());
      });
    }
    return undefined;
  }

  async send(writer: ByteWriter): Promise<void> {
    this.earlierLength += writer.restartLength();
    this.pushBytes(writer.take());
    // A turn of the event loop lets the bytes out, and other requests in.
    await nextTurn();
    if (!this.wanted && !this.destroyed) await new Promise<void>((resolve) => (this.wake = resolve));
  }

  /** The cursor is abandoned if the stream ends before it does. */
  cursor(items: unknown, looksAhead: boolean): Cursor {
    const cursor = new Cursor(items, looksAhead, () => this.cursors.delete(cursor));
    if (this.destroyed) cursor.abandon();
    else this.cursors.add(cursor);
    return cursor;
  }

  private pushBytes(bytes: Buffer): void {
    if (bytes.length === 0 || this.destroyed) return;
    this.wanted = false;
    if (this.push(bytes)) this.wanted = true;
  }
}
