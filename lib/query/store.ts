import type { Model } from './model.js';
import { TableReader } from './sql/reader.js';
import type { Storage } from './sql/storage.js';
import { TableWriter } from './sql/writer.js';
import type { Store, Writer } from './store-types.js';

export class TableStore extends TableReader implements Store {
  constructor(storage: Storage, model: Model) {
    super(storage, model, storage.database);
  }

  transaction<Result>(work: (writer: Writer) => Promise<Result>): Promise<Result> {
    return this.storage.database.transaction(async (transaction) => {
      const writer = new TableWriter(this.storage, this.model, transaction);
      const result = await work(writer);
      await writer.refreshStatistics();
      return result;
    });
  }
}
