import { expect, test } from 'vitest';
import { writeCopybook } from '../../lib/records/copybook.js';
import { RECORD_LAYOUTS } from '../../schema/records/layouts.js';

test.each(RECORD_LAYOUTS)('the copybook of $name is up to date', async (layout) => {
  const copybook = writeCopybook(layout, '"npx vitest run copybooks -u" from schema/records');
  expect(copybook.split('\n').filter((line) => line.length > 72)).toEqual([]);
  await expect(copybook).toMatchFileSnapshot(`../../copybooks/${layout.name}.cpy`);
});
