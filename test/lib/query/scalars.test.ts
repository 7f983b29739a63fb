import { expect, test } from 'vitest';
import { DecimalScalar } from '../../../lib/query/scalars.js';

test.each([
  ['-1234.50', '-1234.50'],
  [7.5, '7.5'],
  [1e-7, '0.0000001'],
  [1e21, '1000000000000000000000'],
  ['1.25E+1', '12.5'],
])('the Decimal %o is %s', (given, read) => {
  expect(DecimalScalar.parseValue(given)).toBe(read);
});

test.each(['', 'e3', '1e400', '1,5', NaN, true])('%o is no Decimal', (given) => {
  expect(() => DecimalScalar.parseValue(given)).toThrow('A Decimal is up to 40 digits');
});
