import { once } from 'node:events';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { endSource } from '../../../lib/engine/runtime/loops/sources.js';
import { engineFor, failureOf } from '../render.js';

function counter(length) {
  const state = { taken: 0, closed: false };
  async function* rows() {
    try {
      while (state.taken < length) yield ++state.taken;
    } finally {
      state.closed = true;
    }
  }
  return { state, rows: rows() };
}

describe('engine.stream', () => {
  it('gives what process gives', async () => {
    const main =
      '<head></head><ul>\n<li th:each="n, s : ${rows}" th:class="${s.last} ? last" th:insert="${name}"/>\n</ul>';
    const engine = engineFor({ main, cell: '[[${n}]]' });
    const expected = await engine.process('main', { rows: [1, 2, 3], name: 'cell' });
    expect(await text(engine.stream('main', { rows: [1, 2, 3], name: 'cell' }))).toBe(expected);
    expect(await text(engine.stream('main', { rows: counter(3).rows, name: 'cell' }))).toBe(expected);
  });

  it('sends the head, and each row, before the next is there', async () => {
    let release;
    async function* rows() {
      yield 1;
      await new Promise((resolve) => (release = resolve));
      yield 2;
    }
    const stream = engineFor('<head>h</head><p th:each="n : ${rows}">[[${n}]]</p>').stream('main', { rows: rows() });
    const chunks: string[] = [];
    stream.on('data', (chunk) => chunks.push(String(chunk)));
    await vi.waitFor(() => expect(chunks).toEqual(['<head>h</head>', '<p>1</p>']));
    release();
    await once(stream, 'end');
    expect(chunks.at(-1)).toBe('<p>2</p>');
  });

  it('waits for a slow reader, and stops when the reader leaves', async () => {
    const { state, rows } = counter(Infinity);
    const stream = engineFor('<p th:each="n : ${rows}">[[${n}]]</p>').stream('main', { rows });
    await once(stream, 'readable');
    for (let turn = 0; turn < 200; turn++) await nextTurn();
    expect(state.taken).toBeLessThan(20_000);
    stream.destroy();
    await vi.waitFor(() => expect(state.closed).toBe(true));
  });

  it('is not bound by the limit on buffered output', async () => {
    const engine = engineFor('<p th:each="n : ${rows}">x</p>', { limits: { outputLength: 100 } });
    expect(await text(engine.stream('main', { rows: counter(1000).rows }))).toHaveLength(8000);
  });

  it('fails with the place, and closes its source', async () => {
    const { state, rows } = counter(10);
    const error = await failureOf(
      text(engineFor('<p th:each="n : ${rows}">\n[[${a.b}]]</p>').stream('main', { rows })),
    );
    expect(error.line).toBe(2);
    await vi.waitFor(() => expect(state.closed).toBe(true));
  });

  it('is what an async iterable needs', async () => {
    const error = await failureOf(engineFor('<p th:each="n : ${rows}"/>').process('main', { rows: counter(1).rows }));
    expect(error.reason).toContain('engine.stream');
  });
});

describe('what a streamed render iterates', () => {
  const LOOP = '<p th:each="n, s : ${rows}">[[${s.last}]][[${n.a.b}]]</p>';

  /** Counts how often it is told to end. After its items it finishes, fails or hangs. */
  function cursor(items, after: () => any = async () => ({ done: true })) {
    const rows = {
      [Symbol.asyncIterator]: () => rows,
      next: vi.fn<(...args: any[]) => any>(async () => (items.length > 0 ? { value: items.shift() } : after())),
      return: vi.fn<(...args: any[]) => any>(async () => Promise.reject(new Error('cannot close'))),
      destroy: vi.fn<(...args: any[]) => any>(),
    };
    return rows;
  }
  const endings = (rows) => rows.return.mock.calls.length + rows.destroy.mock.calls.length;
  const good = { a: { b: 1 } };

  it.each([
    ['once when the template fails', () => cursor([{}, good, good]), 1],
    ['not again when it has given its last item', () => cursor([{}]), 0],
    ['not again when it has failed', () => cursor([good], () => Promise.reject(new Error('lost'))), 0],
  ])('is ended %s', async (_, open, times) => {
    const rows = open();
    await failureOf(text(engineFor(LOOP).stream('main', { rows })));
    endSource(rows);
    expect(endings(rows)).toBe(times);
  });

  it('is ended while it hangs, and not read again', async () => {
    let release;
    const rows = cursor([], () => new Promise((resolve) => (release = resolve)));
    const stream = engineFor(LOOP).stream('main', { rows }).resume();
    await vi.waitFor(() => expect(release).toBeDefined());
    stream.destroy();
    release({ value: good });
    await nextTurn();
    expect([endings(rows), rows.next.mock.calls.length]).toEqual([1, 1]);
  });

  it('may fail as it closes', async () => {
    const destroy = vi.fn<(...args: any[]) => any>((_, done) => done(new Error('cannot close')));
    const rows = new Readable({ objectMode: true, read() {}, destroy });
    const stream = engineFor(`<head></head>${LOOP}`).stream('main', { rows }).resume();
    await vi.waitFor(() => expect(rows.listenerCount('readable')).toBe(1));
    stream.destroy();
    await nextTurn();
    expect(destroy).toHaveBeenCalledTimes(1);
  });

  it('is not opened once the stream is destroyed', async () => {
    let release;
    const read = vi.fn<(...args: any[]) => any>();
    const model = Object.defineProperty({ wait: new Promise((resolve) => (release = resolve)) }, 'rows', { get: read });
    const stream = engineFor(LOOP).stream('main', model).resume();
    await nextTurn();
    stream.destroy();
    release();
    for (let turn = 0; turn < 20; turn++) await nextTurn();
    expect(read).not.toHaveBeenCalled();
  });
});
