import type { Cell, Sql } from '../../database/sql.js';
import type { Table } from '../table.js';
import type { Draft } from './draft.js';

/** Runs the statements that pages and totals are made from, for a client's request or for our own code. */
export interface Runner {
  draft(table: Table): Promise<Draft> | Draft;
  /**
   * `write` is told how many rows to ask for at most; a runner that then gets that many refuses the request.
   * `spare` of the rows are read only to learn whether more follow.
   */
  rows(draft: Draft, write: (most: number) => Sql, size: StatementSize): Promise<Cell[][]>;
}

export interface StatementSize {
  columns: number;
  spare: number;
  /** One plan suits all the values that the statement may be run with. */
  steady: boolean;
}
