import { inferConventions, type Evidence } from '../cells/conventions.js';
import type { Findings } from '../findings.js';
import type { FileLimits } from '../limits.js';
import type { ReadOptions } from '../options.js';
import { openBook } from '../read/book.js';
import type { InputFile } from '../read/input-file.js';
import type { RawBatch, RawRow, Sheet } from '../read/sheet.js';
import { findHeader } from './find-header.js';
import { Headers, labelOf, type Column, type Shape } from './headers.js';
import { RowReader, type Values } from './row-reader.js';

/** How many rows are searched for evidence of the decimal mark and the order of dates. */
const SAMPLE_ROWS = 2000;

export interface TableBatch {
  rows: { number: number; values: Values }[];
  /** From 0 to 1. */
  progress: number;
  /** Each field that the file or its sender gives, with the name that a fault calls it by. */
  labels: ReadonlyMap<string, string>;
}

/** Streams the good rows of a CSV, TSV or xlsx file, in at least one batch. Bad rows go to `findings`. */
export async function* readTable(
  file: InputFile,
  shape: Shape,
  { options, limits, findings }: { options: ReadOptions; limits: FileLimits; findings: Findings },
): AsyncGenerator<TableBatch> {
  const headers = new Headers(shape, options);
  const book = await openBook(file, options, limits, findings);
  try {
    const { sheet, header } = await findHeader(book.sheets, headers, findings);
    const columns = headers.columnsOf(header, findings);
    const labels = new Map([...headers.constants.keys()].map((field) => [field, field]));
    for (const { field, label } of columns) labels.set(field, label);

    let reader: RowReader | undefined;
    for await (const { rows: raw, progress, merges = [] } of dataBatches(sheet, header)) {
      reader ??= new RowReader(
        headers,
        { header, columns, width: sheet.separator === undefined ? undefined : usualWidth(header, raw) },
        inferConventions(gatherEvidence(columns, raw), sheet.separator, options, (note) => findings.warn(note)),
        findings,
      );
      const rows = [];
      for (const row of raw) {
        const values = reader.read(row);
        if (values) rows.push({ number: row.number, values });
      }
      for (const { top, column } of merges) {
        const label = top > header.number && columns.find(({ index }) => index === column)?.label;
        if (label) findings.reject(top, label, 'This cell is merged with those below. Unmerge them, and fill each.');
      }
      yield { rows, progress, labels };
    }
  } finally {
    book.close();
  }
}

/** The rows below the header. The first batch is large enough to serve as the sample. */
async function* dataBatches(sheet: Sheet, header: RawRow): AsyncGenerator<RawBatch> {
  let sample: RawBatch | undefined = { rows: [], progress: 0 };
  for await (const batch of sheet.batches()) {
    if (!sample) {
      yield batch;
      continue;
    }
    sample = { ...batch, rows: sample.rows.concat(batch.rows.filter(({ number }) => number > header.number)) };
    if (sample.rows.length < SAMPLE_ROWS) continue;
    yield sample;
    sample = undefined;
  }
  if (sample) yield sample;
}

/** Some programs end every row but the header with a separator. One row that is wider than the rest has slipped. */
function usualWidth(header: RawRow, sample: readonly RawRow[]): number {
  const widths = sample.map(({ cells }) => cells.length).filter((width) => width >= header.cells.length);
  return widths.length > 1 && new Set(widths).size === 1 ? Number(widths[0]) : header.cells.length;
}

function gatherEvidence(columns: readonly Column[], sample: readonly RawRow[]): Evidence {
  const evidence: Evidence = { numbers: [], dates: [], clocks: [] };
  for (const { index, type } of columns) {
    if (!type.shows) continue;
    const cells = sample.map((row) => row.cells[index]);
    // A workbook's numbers have no decimal mark to learn from.
    const telling = type.shows === 'clocks' ? cells : cells.filter((cell) => typeof cell === 'string');
    for (const cell of new Set(telling)) evidence[type.shows].push(labelOf(cell));
  }
  return evidence;
}
