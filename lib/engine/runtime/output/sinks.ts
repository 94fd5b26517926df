import type { Render, Target } from '../render.js';
import { ByteWriter } from './byte-writer.js';

/** What generated code adds to. */
export type Output = string | ByteWriter;

/** How a render's output starts, and what is made of it at the end. */
export interface Sink<Result> {
  readonly target: Target;
  open(render: Render): Output;
  close(output: Output, render: Render): Result;
}

export const AS_STRING: Sink<string> = {
  target: 'string',
  open: () => '',
  close: (output: string, render) => render.whole(output),
};

export const AS_BUFFER: Sink<Buffer> = {
  target: 'bytes',
  open: (render) => new ByteWriter(render.maxLength, render),
  close: (writer: ByteWriter, render) => checked(writer, render).end(),
};

export function intoStream(writer: ByteWriter): Sink<unknown> {
  return { target: 'stream', open: () => writer, close: (_output, render) => checked(writer, render) };
}

function checked(writer: ByteWriter, render: Render): ByteWriter {
  return writer.length > render.maxLength ? render.refuse('outputLength') : writer;
}
