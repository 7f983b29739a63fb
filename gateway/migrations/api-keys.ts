import type { Migration } from '../../lib/database/migration.js';

export const migration: Migration = {
  name: 'ApiKeys1797811200500',
  up: (schema) =>
    schema.createTable('tg_api_key', {
      columns: {
        hash: 'text(64)!',
        name: 'text(100)!',
        role: 'text(32)!',
        employee_id: 'text(20)',
        rd_codes: 'document',
        created_at: 'text(24)!',
        expires_at: 'text(24)',
        revoked_at: 'text(24)',
      },
      primaryKey: ['hash'],
      indexes: [['name']],
    }),
};
