import type { Migration } from '../../../lib/database/migration.js';

export const migration: Migration = {
  name: 'SourceTime1797811500000',
  async up(schema) {
    await schema.createTable('tg_time_change', {
      columns: {
        sequence: 'int!',
        action: 'text(32)!',
        at: 'text(24)!',
        actor: 'text(200)!',
        line_id: 'text(26)!',
        corrects_line_id: 'text(26)',
        timesheet_id: 'text(26)',
        employee_id: 'text(20)!',
        rd_code: 'text(8)',
        source: 'text(16)!',
        date: 'date',
        pay_code: 'text(10)',
        pay_type: 'text(40)',
        hours: 'decimal(9,2)',
        start_time: 'text(5)',
        end_time: 'text(5)',
        project: 'text(40)',
        activity: 'text(40)',
        collocation_code: 'text(8)',
        program_code: 'text(5)',
        ledger_code: 'text(8)',
        percent: 'decimal(5,2)',
        memo: 'text(500)',
        comments: 'text(2000)',
      },
      primaryKey: ['sequence'],
      indexes: [['employee_id']],
    });

    await schema.createTable('tg_oars_code', {
      columns: { list: 'text(32)!', code: 'text(40)!', description: 'text(200)', active: 'boolean!' },
      primaryKey: ['list', 'code'],
    });

    await schema.createTable('tg_pay_type', {
      columns: { source: 'text(16)!', name: 'text(40)!', pay_code: 'text(10)' },
      primaryKey: ['source', 'name'],
    });
  },
};
