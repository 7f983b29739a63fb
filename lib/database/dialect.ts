import type { Cell, Sql } from './sql.js';

/** What a column or a bound value holds. A number has `scale` places; a `document` is text of any length. */
export interface ValueType {
  holds: 'text' | 'number' | 'document';
  size: number;
  scale: number;
}

/** A column as the database really has it. */
export interface StoredColumn {
  name: string;
  /** The database's own name for the type. */
  declared: string;
  /** `scaled` is an integer count of a field's smallest units, which is how SQLite holds an exact number. */
  type: 'text' | 'exact' | 'scaled' | 'float' | 'date' | 'other';
  size: number | null;
  scale: number | null;
  nullable: boolean;
  collation: string;
  /** Its text already compares by code point and ignores trailing spaces, so that its indexes serve our order. */
  binary: boolean;
}

/** All that differs between the databases in the text of a statement. */
export interface Dialect {
  readonly name: 'sqlite' | 'postgres' | 'mssql';
  placeholder(index: number): string;
  quote(identifier: string): Sql;
  /** The quoted name, in the configured schema. */
  table(name: string): Sql;

  columnType(type: ValueType): string;
  /** Gives table, column, declared type, size, scale, nullable (0 or 1) and collation. */
  readonly listColumns: Sql;
  classify(declared: string, collation: string): Pick<StoredColumn, 'type' | 'binary'>;
  /** Gives table, index and column, in each index's order. */
  readonly listIndexes: Sql;
  /** Gives the names of those that are views, and so take no index. */
  readonly listViews: Sql;
  readonly createSchema?: Sql;
  /** Refreshes the planner's statistics, where the database does not do so in time itself. */
  analyze?(table: Sql): Sql;

  text(value: string): Sql;
  number(units: bigint, scale: number): Sql;
  /** A derived table with the columns `i` (from 1), `c0`, `c1`… Numbers are given as `encodeNumber` writes them. */
  rows(types: readonly ValueType[], rows: readonly (readonly Cell[])[]): Sql;
  encodeNumber(units: bigint, scale: number): Cell;
  /** Selects a decimal without its passing through a float; `decodeDecimal` reads it. */
  selectDecimal(value: Sql): Sql;
  decodeDecimal(cell: string, scale: number): string;

  /** Any column of up to `size` characters, as text that compares by code point and ignores trailing spaces. */
  toText(column: Sql, size: number): Sql;
  /** Binary text that stays so inside an expression. */
  trim(text: Sql): Sql;
  /** Any column as an exact number; null where it holds none. */
  toNumber(column: Sql, stored: StoredColumn, scale: number): Sql;
  /** A test that an index on a column that is not `binary` can serve. It may pass more rows than are equal.
   * No candidate comes from `toText`, since SQL Server allows an expression one COLLATE only. */
  seek(column: Sql, stored: StoredColumn, candidates: readonly Sql[]): Sql;
  /** Whether `seek` finds a value however many spaces follow it. */
  ignoresPadding(stored: StoredColumn): boolean;
  padLeft(value: Sql, width: number, filler: '0' | ' '): Sql;
  concat(left: Sql, right: Sql): Sql;
  /** From 1; zero if it is absent. */
  position(needle: Sql, haystack: Sql): Sql;
  /** The end of `text`, as long as `sample` by the database's own way of counting. */
  ending(text: Sql, sample: Sql): Sql;

  count(values: Sql): Sql;
  sum(value: Sql, scale: number): Sql;
  /** With `places` more than `scale`, a half rounded away from zero. */
  average(value: Sql, scale: number, places: number): Sql;
  nullsLast(value: Sql, direction: Sql): Sql;
  page(limit: number, offset: number): Sql;
  /** Ends a statement that wants this many rows at most, in no order. */
  anyRows(limit: number): Sql;
  /** Whether `(a, b) > (x, y)` and `(a, b) IN (…)` are understood. */
  readonly rowValues: boolean;
  /** Joins a short list of keys to a table, so that the keys drive the search. */
  readonly keyJoin: Sql;
  /** A condition, always true, through which a scan can be timed out. In a join, name a column of the inner table. */
  watchdog?(column?: Sql): Sql;
}
