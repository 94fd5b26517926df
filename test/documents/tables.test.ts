import {
  CsvView,
  ExcelView,
  type CsvViewOptions,
  type ExcelViewOptions,
  type ThymeLikeOptions,
} from 'nestjs-thymelike';
import readWorkbook from 'read-excel-file/node';
import { describe, expect, it } from 'vitest';
import { PLATFORMS } from '../support/app.js';
import { herbs, loggedText, respondWith, templates, XLSX, type Herb } from './shop.js';

const FORMULAS = ['=1+1', '+1+1', '-1+1', '@SUM(A1)', ' =1+1', '\t=1+1', '＝1+1'];
const MESSAGES = templates({}, { name: 'Näme', tab: "'Herbs: all [of] them, in a very long name" });

describe.each(PLATFORMS)('CsvView on %s', (platform) => {
  async function csv<Row>(model: object, options: CsvViewOptions<Row> = {}) {
    return (await respondWith(platform, new CsvView(options), model, { options: MESSAGES })).response.text();
  }

  it("writes the model's only list, without excluded fields, as a download that Excel reads as UTF-8", async () => {
    const providers = [{ provide: 'shop/herbs', useValue: new CsvView() }];
    const { response } = await respondWith(platform, 'shop/herbs', { title: 'x', herbs: herbs() }, { providers });
    expect(response.headers.get('content-type')).toBe('text/csv; charset=utf-8');
    expect(response.headers.get('content-disposition')).toBe('attachment; filename="herbs.csv"');
    expect(Buffer.from(await response.arrayBuffer()).toString()).toBe(
      '\uFEFFname,price\r\nThyme,2.5\r\nSage & <rue>,3\r\n',
    );
  });

  it('takes columns by key, path and function, with translated headings', async () => {
    const lines = [{ herb: herbs()[0]!, count: 2 }];
    const text = await csv<{ herb: Herb; count: number }>(
      { order: { lines }, other: [] },
      {
        rows: 'order.lines',
        delimiter: ';',
        columns: [
          { key: 'herb.name', headerMessage: 'name' },
          'herb.cost',
          'herb.constructor',
          { header: 'Sum', value: ({ herb, count }) => herb.price * count },
          'herb',
        ],
      },
    );
    expect(text).toBe('Näme;herb.cost;herb.constructor;Sum;herb\r\nThyme;;;5;"{""name"":""Thyme"",""price"":2.5}"\r\n');
  });

  it('quotes what needs it, and keeps an empty row', async () => {
    const rows = [
      ['a,b', 'say "hi"', 'one\ntwo', ' pad'],
      [null, new Date(0), 2n ** 64n, true],
    ];
    expect(await csv({ rows }, { header: false })).toBe(
      '"a,b","say ""hi""","one\ntwo"," pad"\r\n,1970-01-01T00:00:00.000Z,18446744073709551616,true\r\n',
    );
    expect(await csv({ rows: ['a', null] })).toBe('value\r\na\r\n""\r\n');
  });

  it('makes formulas inert, in headings too, and leaves negative numbers alone', async () => {
    const rows = [...FORMULAS, -1, '-1.50'].map((text) => ({ '=head': text }));
    expect((await csv({ rows })).split('\r\n')).toEqual([
      "'=head",
      "'=1+1",
      "'+1+1",
      "'-1+1",
      "'@SUM(A1)",
      "' =1+1",
      `"'\t=1+1"`,
      "'＝1+1",
      '-1',
      '-1.50',
      '',
    ]);
  });

  it('reads an async iterable, and only the columns of a row that has a cycle', async () => {
    async function* rows() {
      const row: Record<string, unknown> = { id: 1 };
      row['self'] = row;
      yield row;
    }
    expect(await csv({ rows: rows() }, { columns: ['id'] })).toBe('id\r\n1\r\n');
  });

  it('says so when it cannot tell which list is meant', async () => {
    const { app, response } = await respondWith(platform, new CsvView(), { a: [], b: [] });
    expect(response.status).toBe(500);
    expect(loggedText(app)).toContain(
      'needs the option rows, unless the model has exactly one list. Exposed keys: a, b',
    );
  });
});

describe.each(PLATFORMS)('ExcelView on %s', (platform) => {
  async function workbook(model: object, view: ExcelViewOptions = {}, options: ThymeLikeOptions = {}) {
    const { response } = await respondWith(platform, new ExcelView(view), model, {
      options: { ...MESSAGES, ...options },
    });
    expect(response.headers.get('content-type')).toBe(XLSX);
    return readWorkbook(Buffer.from(await response.arrayBuffer()), { trim: false });
  }

  it('makes a workbook that another reader opens, without excluded fields', async () => {
    expect(await workbook({ herbs: herbs() })).toEqual([
      {
        sheet: 'Sheet1',
        data: [
          ['name', 'price'],
          ['Thyme', 2.5],
          ['Sage & <rue>', 3],
        ],
      },
    ]);
  });

  it("keeps types, puts dates on the visitor's clock, and loses no digits", async () => {
    const row = {
      yes: true,
      when: new Date('2024-07-01T10:00:00Z'),
      old: new Date('1850-01-01T00:00:00Z'),
      small: 12n,
      big: 2n ** 64n,
      decimal: { toFixed: () => '0.10' },
      code: '007',
      price: '2.50',
      nan: NaN,
      text: '香草 🌿\u0000',
    };
    const columns = Object.keys(row).map((key) => ({ key, format: key === 'price' ? '0.00' : undefined }));
    const [sheet] = await workbook({ rows: [row] }, { columns }, { timeZone: 'Europe/Berlin' });
    expect(sheet!.data[1]).toEqual([
      true,
      new Date('2024-07-01T12:00:00Z'),
      '1850-01-01T00:00:00.000Z',
      12,
      '18446744073709551616',
      0.1,
      '007',
      2.5,
      null,
      '香草 🌿',
    ]);
  });

  it('keeps text that looks like a formula as it is, as text', async () => {
    const disguised = { type: 'Formula', value: '1+1' };
    const [sheet] = await workbook({ rows: [...FORMULAS, disguised].map((text) => ({ text })) });
    expect(sheet!.data.flat()).toEqual(['text', ...FORMULAS, JSON.stringify(disguised)]);
  });

  it('writes several sheets, under names that Excel accepts', async () => {
    const sheets = [
      { rows: 'herbs', sheetMessage: 'tab', columns: [{ key: 'name', headerMessage: 'name' }] },
      { rows: 'none', sheetMessage: 'tab', columns: ['id'] },
      { rows: 'none' },
    ];
    expect(await workbook({ herbs: herbs(), none: [] }, { sheets })).toEqual([
      { sheet: 'Herbs  all  of  them, in a ver', data: [['Näme'], ['Thyme'], ['Sage & <rue>']] },
      { sheet: 'Herbs  all  of  them, in a (2)', data: [['id']] },
      { sheet: 'Sheet3', data: [] },
    ]);
  });

  it('refuses a cell that Excel could not open', async () => {
    const { app } = await respondWith(platform, new ExcelView(), { rows: [{ a: 1, b: 'x'.repeat(32_768) }] });
    expect(loggedText(app)).toContain('Row 2, column 2 of sheet "Sheet1" is longer than');
  });
});

it.each([
  [() => new CsvView({ delimiter: '"' as never }), 'delimiter of CsvView must be'],
  [() => new CsvView({ columns: [{ header: 'x' }] }), 'columns[0] of CsvView needs a key or a value'],
  [() => new ExcelView({ row: 'x' } as never), 'Unknown option row of ExcelView'],
  [() => new ExcelView({ sheets: [{ columns: [{ key: 'a', width: 0 }] }] }), 'width of columns[0] of sheets[0]'],
  [() => new ExcelView({ rows: 'a', sheets: [{}] }), 'rows of ExcelView belongs inside each of its sheets'],
])('refuses wrong options: %#', (create, message) => {
  expect(create).toThrow(message);
});
