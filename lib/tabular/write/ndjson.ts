import { Readable } from 'node:stream';

/** One JSON value a line. */
export function writeNdjson(pages: AsyncIterable<readonly unknown[]>): Readable {
  return Readable.from(chunks(pages), { objectMode: false });
}

async function* chunks(pages: AsyncIterable<readonly unknown[]>) {
  for await (const rows of pages) yield rows.map((row) => `${JSON.stringify(row)}\n`).join('');
}
