import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { crc32, inflateRawSync } from 'node:zlib';
import { ExcelView, type ExcelViewOptions, type ModelData, type ViewContext, type ViewModel } from 'nestjs-thymelike';
import readWorkbook from 'read-excel-file/node';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { PLATFORMS } from '../support/app.js';
import { folderWith } from '../support/files.js';
import { loggedText, respondWith, templates } from './shop.js';

/** The files of an archive, as its directory lists them, with their sizes and checksums verified. */
function unzip(zip: Buffer): Record<string, string> {
  const files: Record<string, string> = {};
  for (let at = zip.readUInt32LE(zip.length - 6); at < zip.length - 22; at += 46 + zip.readUInt16LE(at + 28)) {
    const name = zip.toString('utf8', at + 46, at + 46 + zip.readUInt16LE(at + 28));
    const start = zip.readUInt32LE(at + 42) + 30 + name.length;
    const content = inflateRawSync(zip.subarray(start, start + zip.readUInt32LE(at + 20)));
    expect([crc32(content), content.length]).toEqual([zip.readUInt32LE(at + 16), zip.readUInt32LE(at + 24)]);
    files[name] = content.toString();
  }
  return files;
}

const bytesOf = async (response: Response) => Buffer.from(await response.arrayBuffer());

/** Each row is about 15 KB when compressed. */
const bulkyRows = (count: number) =>
  Array.from({ length: count }, (_, id) => ({ id, text: randomBytes(15_000).toString('base64') }));

describe('the file', () => {
  async function workbook(rows: unknown, view: ExcelViewOptions = {}) {
    const options = { ...templates({}), timeZone: 'America/New_York' };
    const bytes = await bytesOf((await respondWith('express', new ExcelView(view), { rows }, { options })).response);
    const [sheet] = await readWorkbook(bytes, { trim: false });
    return { ...sheet!, files: unzip(bytes) };
  }

  it('keeps any text as it is', async () => {
    const texts = ['constructor', '__proto__', 'toString', '<a b="c">&amp;]]>', ' a\r\n\tb ', '1e5', 'TRUE', '😀'];
    expect((await workbook(texts)).data.flat()).toEqual(['value', ...texts]);
  });

  it("escapes what looks like the format's own escapes, and drops what XML cannot hold", async () => {
    const { files } = await workbook(['_x0041_x0042_', '_x00\u000041_', 'a\uFFFE\uFFFF\u001Fb']);
    const texts = [...files['xl/worksheets/sheet1.xml']!.matchAll(/<t>(.*?)<\/t>/g)].map(([, text]) => text);
    expect(texts).toEqual(['value', '_x005F_x0041_x005F_x0042_', '_x005F_x0041_', 'ab']);
  });

  it.each([
    ['2024-03-05', new Date('2024-03-05T00:00Z')],
    ['2024-03-05T12:00:00', new Date('2024-03-05T12:00Z')],
    ['2024-03-05T17:00:00.000Z', new Date('2024-03-05T12:00Z')],
    ['2024-07-05 18:00:00+02', new Date('2024-07-05T12:00Z')],
    ['2024-03-05T12:00+09:00[Asia/Tokyo]', new Date('2024-03-05T12:00Z')],
    ['2024-03-05T12:00[No/Where]', '2024-03-05T12:00[No/Where]'],
    ['2024-02-30', '2024-02-30'],
    ['1850-01-01', '1850-01-01'],
    ['03-05', '03-05'],
  ])('reads %s in a date column, and leaves it text elsewhere', async (at, cell) => {
    const columns = ['dd/mm/yyyy hh:mm', undefined, '@', '[Red]0.0 "days"'].map((format) => ({ key: 'at', format }));
    expect((await workbook([{ at }], { columns })).data[1]).toEqual([cell, at, at, at]);
  });

  it('writes a time of day as a part of a day', async () => {
    const { files } = await workbook(['18:00:00'], { columns: [{ key: 'value', format: 'hh:mm' }] });
    expect(files['xl/worksheets/sheet1.xml']).toContain('<v>0.75</v>');
  });

  it.each([
    ['2024', 'yyyy', '<t>2024</t>'],
    ['20240305', 'dd/mm/yyyy', '<t>20240305</t>'],
    ['1830', 'hh:mm:ss.00', '<t>1830</t>'],
    ['0.75', 'hh:mm', 's="2"><v>0.75</v>'],
    ['1.5', '[h]:mm', 's="2"><v>1.5</v>'],
    ['12.5', '0.0 m', 's="2"><v>12.5</v>'],
    [45_356, 'dd/mm/yyyy', 's="2"><v>45356</v>'],
    [1_709_596_800_000, 'dd/mm/yyyy', '"A2"><v>1709596800000</v>'],
    [-1, 'dd/mm/yyyy', '"A2"><v>-1</v>'],
  ])('writes %j under the format %s as %s', async (value, format, xml) => {
    const { files } = await workbook([value], { columns: [{ key: 'value', format }] });
    expect(files['xl/worksheets/sheet1.xml']).toContain(xml);
  });

  it.each([
    ['dddd, mmmm d', '2024-09-25', 'Wednesday, September 25'],
    ['[$-416]DDDD, D "de" MMMM "de" YYYY', '2024-11-25', 'segunda-feira, 25 de novembro de 2024'],
    ['dddd, mmmm d', null, 'Wednesday, September 25'],
    ['ddd d mmm yyy', '2024-02-25', 'dim. 25 févr. 2024'],
    ['m/d/y h:m:s AM/PM', '2024-12-25T22:30:45', '12/25/24 10:30:45 PM'],
    ['yyyy年m月d日', '2024-12-25', '2024..12..25..'],
    ['[s] "seconds"', 45_000, '3888000000 seconds'],
    ['#,##0.00', -1e21, '-1,000,000,000,000,000,000,000.00'],
    ['0%', 123_456_789, '12345678900%'],
    ['0.000000E+00', 1e300, '1.000000E+300'],
    ['_([$CHF-807]* #,##0.00_);_([$CHF-807]* (#,##0.00);_(* "-"??_);_(@_)', -1_234_567, ' CHF (1,234,567.00)'],
    [`"${'long '.repeat(14)}"0`, 1, `${'long '.repeat(14)}1`],
  ])('fits a column to what %s shows of %j', async (format, value, shown) => {
    const { files } = await workbook([{ value }], { columns: [{ key: 'value', format }] });
    const room = Number(/<col [^>]*width="(\d+)"/.exec(files['xl/worksheets/sheet1.xml']!)![1]) - shown.length;
    expect(room).toBeGreaterThanOrEqual(2);
    expect(room).toBeLessThan(15);
  });

  it('has bold frozen headings, widths, formats, and columns beyond Z', async () => {
    const columns = Array.from({ length: 28 }, (_, index) => ({ key: `${index}`, format: '0 "<kg>"', width: 7 }));
    const { files, data } = await workbook([columns.map((_, index) => index)], { columns });
    expect(data[1]).toEqual(columns.map((_, index) => index));
    expect(files['xl/worksheets/sheet1.xml']).toMatch(/state="frozen".*width="7".*<c r="A1" s="1".*<c r="AB2" s="2">/);
    expect(files['xl/styles.xml']).toContain('formatCode="0 &quot;&lt;kg&gt;&quot;"');
  });

  it('names no sheet History, which Excel reserves', async () => {
    expect((await workbook([], { sheet: 'history' })).sheet).toBe('history (2)');
  });

  it.each(['', 'missing'])('has a column that only the last of many rows brings, in the folder "%s"', async (name) => {
    const folder = folderWith({});
    vi.stubEnv('TMPDIR', `${folder}/${name}`);
    onTestFinished(() => void vi.unstubAllEnvs());
    const rows = bulkyRows(350);
    const { data } = await workbook([...rows, { late: 1 }].values());
    expect(data).toEqual([['id', 'text', 'late'], ...rows.map(({ id, text }) => [id, text, null]), [null, null, 1]]);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('refuses more rows than Excel holds', async () => {
    const { app, response } = await respondWith('express', new ExcelView(), { rows: Array.from({ length: 2 ** 20 }) });
    expect(response.status).toBe(500);
    expect(loggedText(app)).toContain('more than the 1048575 rows');
  });
});

describe.each(PLATFORMS)('a large workbook on %s', (platform) => {
  const view = new ExcelView({ columns: ['id', 'text'], filename: 'all' });

  /** Gives many rows, and then waits to be told how to end. */
  function pausingRows() {
    let resume!: (failure?: Error) => void;
    const resumed = new Promise<Error | undefined>((resolve) => (resume = resolve));
    async function* rows() {
      yield* bulkyRows(700);
      const failure = await resumed;
      if (failure) throw failure;
      yield { id: 'last' };
    }
    return { rows: rows(), resume };
  }

  it('is on its way before the last row is read', async () => {
    const { rows, resume } = pausingRows();
    const { response } = await respondWith(platform, view, { rows });
    expect(response.headers.get('content-disposition')).toBe('attachment; filename="all.xlsx"');
    resume();
    expect(unzip(await bytesOf(response))['xl/worksheets/sheet1.xml']).toMatch(/<c r="A702".*>last</);
  });

  it('breaks the connection when a later row fails, and logs why', async () => {
    const { rows, resume } = pausingRows();
    const { app, response } = await respondWith(platform, view, { rows });
    resume(new Error('Cursor lost'));
    await expect(bytesOf(response)).rejects.toThrow('terminated');
    await expect.poll(() => loggedText(app), { timeout: 20_000 }).toContain('Cursor lost');
  });

  it('is given whole to a subclass', async () => {
    class Written extends ExcelView {
      protected override async write(data: ModelData, context: ViewContext) {
        return Buffer.from(Object.keys(unzip(Buffer.from(await super.write(data, context)))).join());
      }
    }
    class Created extends ExcelView {
      protected override async createDocument(model: ViewModel, context: ViewContext) {
        return Object.keys(unzip(Buffer.from(await super.createDocument(model, context)))).join();
      }
    }
    for (const subclass of [new Written(), new Created()]) {
      const { response } = await respondWith(platform, subclass, { rows: bulkyRows(100) });
      expect(await response.text()).toMatch(/^\[Content_Types].*styles.xml$/);
    }
  });
});
