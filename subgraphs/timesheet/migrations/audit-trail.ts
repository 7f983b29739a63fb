import type { Migration } from '../../../lib/database/migration.js';

export const migration: Migration = {
  name: 'AuditTrail1797811200000',
  up: (schema) =>
    schema.createTable('tg_audit_entry', {
      columns: {
        id: 'text(26)!',
        at: 'text(24)!',
        actor: 'text(200)!',
        action: 'text(40)!',
        subject: 'text(200)!',
        employee_id: 'text(20)',
        rd_code: 'text(8)',
        request_id: 'text(64)',
        detail: 'document',
      },
      primaryKey: ['id'],
      indexes: [['subject'], ['employee_id'], ['at']],
    }),
};
