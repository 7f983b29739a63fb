export type ColumnType =
  `text(${number})` | `decimal(${number},${number})` | 'int' | 'bigint' | 'date' | 'boolean' | 'document';

export interface TableShape {
  /** By SQL name. A trailing `!` forbids null. */
  columns: Readonly<Record<string, ColumnType | `${ColumnType}!`>>;
  primaryKey?: readonly string[];
  indexes?: readonly (readonly string[])[];
  /** Only over columns that forbid null, since the databases disagree on whether nulls collide. */
  unique?: readonly (readonly string[])[];
}

export interface SchemaEditor {
  createTable(name: string, shape: TableShape): Promise<void>;
}

/** A migration spells out its tables and imports no table definition, since it never changes once released. */
export interface Migration {
  /** Ends in a 13-digit timestamp, which orders it: `Payroll1797811200000`. */
  name: string;
  up(schema: SchemaEditor): Promise<void>;
}
