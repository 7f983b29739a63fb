import type { Cell, Unreadable } from '../cells/cell.js';

export interface RawRow {
  /** From 1, counting blank rows. */
  number: number;
  cells: (Cell | Unreadable)[];
}

export interface RawBatch {
  rows: RawRow[];
  /** How much of the file has been read, from 0 to 1. */
  progress: number;
  /** Cells of a workbook that are merged down a column. They are known only after its last row. */
  merges?: { top: number; bottom: number; column: number }[];
}

/** One way to see a file as rows: a sheet of a workbook, or text cut at one separator. */
export interface Sheet {
  name?: string;
  separator?: string;
  /** Starts from the top each time. */
  batches(): AsyncGenerator<RawBatch>;
}

export interface Book {
  sheets: Sheet[];
  close(): void;
}

export const MOST_COLUMNS = 1000;
