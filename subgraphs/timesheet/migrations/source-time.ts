import type { Migration } from '../../../lib/database/migration.js';

export const migration: Migration = {
  name: 'SourceTime1797811200400',
  async up(schema) {
    await schema.createTable('tg_pay_type', {
      columns: { source: 'text(20)!', name: 'text(40)!', pay_code: 'text(10)!' },
      primaryKey: ['source', 'name'],
    });

    await schema.createTable('tg_source_day', {
      columns: {
        source: 'text(20)!',
        person: 'text(48)!',
        date: 'date!',
        pay_entity: 'text(5)',
        sent_at: 'text(24)!',
        entries: 'document!',
        comments: 'text(2000)',
      },
      primaryKey: ['source', 'person', 'date'],
    });

    await schema.createTable('tg_pending_day', {
      columns: {
        id: 'text(26)!',
        source: 'text(20)!',
        import_id: 'text(26)!',
        sent_by: 'text(200)!',
        sent_at: 'text(24)!',
        reason: 'text(32)!',
        employee_id: 'text(20)',
        ssn: 'text(20)',
        name: 'text(130)',
        rd_code: 'text(8)',
        date: 'date!',
        lines: 'int!',
        hours: 'decimal(13,2)!',
        person: 'text(48)!',
        held: 'document!',
      },
      primaryKey: ['id'],
      unique: [['source', 'person', 'date']],
    });

    await schema.createTable('tg_time_request', {
      columns: { id: 'text(64)!', digest: 'text(64)!', result: 'document!' },
      primaryKey: ['id'],
    });
  },
};
