import type { Dialect } from '../../database/dialect.js';
import { allOf, anyOf, complement, NEVER, sql, trusted, type Sql } from '../../database/sql.js';
import { badInput } from '../../errors.js';
import type { Draft } from './draft.js';
import type { Operand } from './operand.js';
import { bindLiteral, bindRows, readLiteral, type Literal } from './values.js';

const SYMBOLS: Record<string, string | undefined> = { lt: '<', lte: '<=', gt: '>', gte: '>=' };

/** A longer list travels as one parameter. */
const LONGEST_INLINE_LIST = 3;

export function refuseNull(place: string): never {
  throw badInput(`${place} is null. Leave it out to match every row, or use isNull to find missing values.`);
}

/** All of a field's operators. Null passes none of them but `isNull`. */
export function comparisonSql(draft: Draft, operand: Operand, comparison: object, place: string): Sql {
  const conditions = Object.entries(comparison).map(([operator, input]: [string, unknown]) => {
    if (input === undefined) return undefined;
    if (input === null) refuseNull(`${place}.${operator}`);
    draft.count(1, Array.isArray(input) ? input.length : 0);
    return operatorSql(draft.dialect, operand, operator, input, `${place}.${operator}`);
  });
  return allOf(conditions);
}

export function equals(dialect: Dialect, operand: Operand, value: Literal): Sql {
  const bound = bindLiteral(dialect, operand.shape, value);
  const seek = value === '' || value === 0n ? undefined : operand.seek?.(bound);
  return allOf([seek, sql`${operand.base} = ${bound}`]);
}

function operatorSql(dialect: Dialect, operand: Operand, operator: string, input: unknown, place: string): Sql {
  const { shape, base, present, value } = operand;
  const symbol = SYMBOLS[operator];
  if (symbol) {
    const literal = readLiteral(shape, input, place);
    const adjusted = literal.exact ? symbol : symbol.startsWith('<') ? '<=' : '>';
    return allOf([sql`${base} ${trusted(adjusted)} ${bindLiteral(dialect, shape, literal.value)}`, present]);
  }
  switch (operator) {
    case 'isNull':
      return input ? sql`${value} IS NULL` : sql`${value} IS NOT NULL`;
    case 'eq':
    case 'in':
      return allOf([among(dialect, operand, [input].flat(), place), present]);
    case 'ne':
    case 'notIn':
      return allOf([sql`${value} IS NOT NULL`, complement(among(dialect, operand, [input].flat(), place))]);
    case 'contains':
    case 'startsWith':
    case 'endsWith':
      return allOf([search(dialect, operand, operator, String(input), place), present]);
    default:
      throw new Error(`${place} is not an operator.`);
  }
}

function among(dialect: Dialect, operand: Operand, inputs: readonly unknown[], place: string): Sql {
  const literals = inputs.map((input) => readLiteral(operand.shape, input, place));
  const values = [...new Set(literals.filter(({ exact }) => exact).map(({ value }) => value))];
  if (values.length <= LONGEST_INLINE_LIST) return anyOf(values.map((value) => equals(dialect, operand, value)));
  const rows = values.map((value) => [value]);
  return sql`${operand.base} IN (SELECT c0 FROM ${bindRows(dialect, [operand.shape], rows)} l)`;
}

/** No LIKE, so no character is a wildcard. Each database's UPPER is trusted with ASCII only. */
function search(dialect: Dialect, { shape, base }: Operand, operator: string, input: string, place: string): Sql {
  readLiteral({ ...shape, kind: 'text' }, input, place);
  if (input === '') return sql`${base} IS NOT NULL`;
  if (input.length > shape.size) return NEVER;

  const letters = [...input].map((letter) =>
    letter.toUpperCase().length === letter.length ? letter.toUpperCase() : letter,
  );
  let text = sql`UPPER(${dialect.trim(shape.kind === 'digits' ? dialect.padLeft(base, shape.size, '0') : base)})`;
  for (const letter of new Set(letters.filter((one) => one > '~' && one.toLowerCase() !== one))) {
    text = sql`REPLACE(${text}, ${dialect.text(letter.toLowerCase())}, ${dialect.text(letter)})`;
  }
  const needle = letters.join('');
  // A parameter loses its trailing spaces on some databases, so they are written out.
  const spaces = needle.length - needle.replace(/ +$/, '').length;
  const word = dialect.text(needle.slice(0, needle.length - spaces));
  const sought = spaces > 0 ? dialect.concat(word, trusted(`'${' '.repeat(spaces)}'`)) : word;
  if (operator === 'contains') return sql`${dialect.position(sought, text)} > 0`;
  const haystack = operator === 'endsWith' ? dialect.right(text, trusted(letters.length)) : text;
  return sql`${dialect.position(sought, haystack)} = 1`;
}
