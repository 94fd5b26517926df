import { abandon } from '../../../engine/values/wrappers/promises.js';
import { zoneOf, type Zone } from '../../../i18n/dates/zone-rules.js';
import type { ViewContext } from '../../../views/view.js';
import { HELD_BACK_BYTES } from '../../document-body.js';
import type { Cell, Table } from '../table.js';
import { cellMaker, textCell, type ExcelCell } from './cells.js';
import { Spool } from './spool.js';
import type { Styles } from './styles.js';
import { DECLARATION, SPREADSHEET_NAMESPACE, xmlText } from './xml.js';
import { pack, type Packed } from './zip.js';

// What Excel can open.
const MOST_ROWS = 1_048_576;
const MOST_COLUMNS = 16_384;
const LONGEST_TEXT = 32_767;
const WIDEST_COLUMN = 255;

const NARROWEST_FITTED_COLUMN = 8;
const WIDEST_FITTED_TEXT = 58;
/** How much XML is compressed at a time. */
const STRETCH_LENGTH = 100_000;

interface SheetColumn {
  readonly letters: string;
  readonly makeCell: ReturnType<typeof cellMaker>;
  widest: number;
}

/** @internal Writes a table as the XML of a worksheet. */
export class Sheet {
  readonly #columns: SheetColumn[] = [];
  readonly #zone: Zone;

  constructor(
    readonly name: string,
    private readonly table: Table,
    private readonly context: ViewContext,
  ) {
    this.#zone = zoneOf(context.timeZone ?? context.engine.timeZone);
  }

  /**
   * The widths and headings come first in the file, but follow from the rows. So the compressed rows wait for them:
   * the first rows if the columns were listed, else all, as the last row may bring a field of its own.
   */
  async *write(styles: Styles): AsyncGenerator<Packed> {
    const body = this.#body(styles);
    const spool = new Spool();
    try {
      while (spool.size < HELD_BACK_BYTES || !this.table.hasFixedColumns) {
        const next = await body.next();
        if (next.done) break;
        await spool.add(next.value);
      }
      yield pack(this.#head(styles));
      yield* spool.drain();
      yield* body;
    } finally {
      await Promise.all([body.return(undefined), spool.close()]);
    }
  }

  #head(styles: Styles): string {
    const headings = this.table.headings.map((text, index) => this.#cell(textCell(text), 1, index, styles));
    const widths = this.table.columns.map(({ width }, index) => {
      const fitted = Math.min(this.#column(index).widest + 2, WIDEST_COLUMN);
      return `<col min="${index + 1}" max="${index + 1}" width="${width ?? fitted}" customWidth="1"/>`;
    });
    const direction = this.context.locale.direction === 'rtl' ? ' rightToLeft="1"' : '';
    return (
      `${DECLARATION}<worksheet ${SPREADSHEET_NAMESPACE}><sheetViews><sheetView${direction} workbookViewId="0">` +
      '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>' +
      (widths.length > 0 ? `<cols>${widths.join('')}</cols>` : '') +
      `<sheetData><row r="1">${headings.join('')}</row>`
    );
  }

  async *#body(styles: Styles): AsyncGenerator<Packed> {
    this.#checkRowCount(this.table.knownLength ?? 0);
    let count = 0;
    let xml = '';
    // One stretch is compressed while the next is written.
    let packing: Promise<Packed> | undefined;
    for await (const rows of this.table.batches()) {
      this.#checkRowCount(count + rows.length);
      for (const cells of rows) {
        xml += this.#row(cells, ++count + 1, styles);
        if (xml.length < STRETCH_LENGTH) continue;
        if (packing) yield packing;
        abandon((packing = pack(xml)));
        xml = '';
      }
    }
    if (packing) yield packing;
    yield pack(`${xml}</sheetData></worksheet>`);
  }

  #row(cells: readonly Cell[], row: number, styles: Styles): string {
    let xml = `<row r="${row}">`;
    cells.forEach((cell, index) => {
      if (cell !== null) xml += this.#cell(this.#column(index).makeCell(cell), row, index, styles);
    });
    return `${xml}</row>`;
  }

  #cell({ value, format, width }: ExcelCell, row: number, index: number, styles: Styles): string {
    const column = this.#column(index);
    const text = String(value);
    if (text === '') return '';
    if (text.length > LONGEST_TEXT) {
      throw new RangeError(
        `Row ${row}, column ${index + 1} of sheet "${this.name}" is longer than the ${LONGEST_TEXT} characters that Excel holds`,
      );
    }
    column.widest = Math.max(column.widest, width ?? Math.min(text.length, WIDEST_FITTED_TEXT));
    const start = `<c r="${column.letters}${row}"${styles.attribute(format, row === 1)}`;
    if (typeof value === 'number') return `${start}><v>${text}</v></c>`;
    if (typeof value === 'boolean') return `${start} t="b"><v>${Number(value)}</v></c>`;
    // A table of shared strings would have to stay in memory until the end.
    return `${start} t="inlineStr"><is><t${/^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : ''}>${xmlText(text)}</t></is></c>`;
  }

  #column(index: number): SheetColumn {
    if (index >= MOST_COLUMNS) {
      throw new RangeError(`Sheet "${this.name}" has more than the ${MOST_COLUMNS} columns that Excel holds`);
    }
    if (this.#columns[index]) return this.#columns[index];
    const makeCell = cellMaker(this.table.columns[index]!.format, this.#zone);
    // The format has its room even if the first value comes after the widths are written.
    const widest = Math.max(NARROWEST_FITTED_COLUMN, makeCell(0).width ?? 0);
    return (this.#columns[index] = { letters: columnLetters(index), makeCell, widest });
  }

  #checkRowCount(count: number): void {
    if (count < MOST_ROWS) return;
    throw new RangeError(`Sheet "${this.name}" has more than the ${MOST_ROWS - 1} rows that Excel holds`);
  }
}

/** A to Z, then AA. */
function columnLetters(index: number): string {
  return (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}
