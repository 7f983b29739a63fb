import type { CodePage } from '../../../../lib/records/code-pages.js';
import { FramingError } from '../../../../lib/records/framing.js';
import { RecordCodec } from '../../../../lib/records/record-codec.js';
import { USERLOAD } from '../../../../schema/records/userload.js';
import { loadFaults, type LoadRecord } from './userload-rules.js';

interface ReadLoadRecord {
  /** Counted from 1. */
  position: number;
  values: LoadRecord;
  faults: string[];
}

/** Decodes a USERLOAD file record by record, and checks every rule of its layout. */
export async function* readUserload(
  pieces: AsyncIterable<Iterable<Buffer>>,
  page: CodePage,
): AsyncGenerator<ReadLoadRecord> {
  const codec = new RecordCodec(USERLOAD, page);
  let position = 0;
  for await (const records of pieces) {
    for (const record of records) {
      position++;
      if (record.length !== USERLOAD.length) {
        throw new FramingError(
          `Record ${position} has ${record.length} bytes. A USERLOAD record has ${USERLOAD.length}.`,
        );
      }
      const { values, faults } = codec.decode(record);
      yield { position, values, faults: [...faults, ...loadFaults(values)] };
    }
  }
}
