/** Decimals, dates (`YYYY-MM-DD`) and instants (ISO 8601) are held as strings. */
export type CellType = 'text' | 'number' | 'date' | 'instant' | 'boolean';

export type Cell = string | number | boolean | null;

export interface GridColumn {
  name: string;
  type: CellType;
}

/** Rows to write. The next page is asked for only when the output has room for it. */
export interface Grid<Value = Cell> {
  columns: readonly GridColumn[];
  pages: AsyncIterable<Value[][]>;
}
