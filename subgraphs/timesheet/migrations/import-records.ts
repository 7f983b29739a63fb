import type { Migration } from '../../../lib/database/migration.js';

export const migration: Migration = {
  name: 'ImportRecords1797811200310',
  async up(schema) {
    await schema.createTable('tg_import', {
      columns: {
        id: 'text(26)!',
        kind: 'text(40)!',
        at: 'text(24)!',
        actor: 'text(200)!',
        file_name: 'text(255)',
        mode: 'text(10)',
        rows: 'int!',
        added: 'int!',
        changed: 'int!',
        removed: 'int!',
        unchanged: 'int!',
      },
      primaryKey: ['id'],
    });
  },
};
