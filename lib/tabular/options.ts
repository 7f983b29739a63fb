export const DATE_ORDERS = ['mdy', 'dmy'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const CLOCK_FORMS = ['hhmm', 'hours'] as const;

/** What a caller may say about a file. Each settles something that the file may leave open. */
export interface ReadOptions {
  /** Pairs of a header and its field. An empty field leaves the column out. */
  columns?: readonly (readonly [header: string, field: string])[];
  /** Pairs of a field that has no column, and its value in every row. */
  set?: readonly (readonly [field: string, value: string])[];
  sheet?: string;
  encoding?: string;
  separator?: string;
  dateOrder?: (typeof DATE_ORDERS)[number];
  decimalMark?: (typeof DECIMAL_MARKS)[number];
  /** What a bare number up to 24 is in a column of clock times. */
  clock?: (typeof CLOCK_FORMS)[number];
  /** Texts that stand for a blank cell, such as NULL. */
  blank?: readonly string[];
}
