import type { Migration } from '../../../lib/database/migration.js';

export const migration: Migration = {
  name: 'Codes1797811200110',
  async up(schema) {
    await schema.createTable('tg_bargaining_unit', {
      columns: {
        code: 'text(8)!',
        description: 'text(200)',
        active: 'boolean!',
      },
      primaryKey: ['code'],
    });

    await schema.createTable('tg_pay_code', {
      columns: {
        kind: 'text(32)!',
        code: 'text(10)!',
        description: 'text(200)',
        active: 'boolean!',
        category: 'text(32)',
        start_date: 'date',
        end_date: 'date',
      },
      primaryKey: ['kind', 'code'],
    });

    await schema.createTable('tg_accounting_code', {
      columns: {
        kind: 'text(32)!',
        chart_year: 'int!',
        code: 'text(20)!',
        setup_year: 'int!',
        description: 'text(200)',
        active: 'boolean!',
        personal_services: 'boolean',
      },
      primaryKey: ['kind', 'chart_year', 'code', 'setup_year'],
    });

    await schema.createTable('tg_reference_code', {
      columns: {
        list: 'text(32)!',
        code: 'text(40)!',
        description: 'text(200)',
        active: 'boolean!',
      },
      primaryKey: ['list', 'code'],
    });

    await schema.createTable('tg_pay_calendar', {
      columns: {
        pay_entity: 'text(5)!',
        frequency: 'text(32)!',
        anchor_date: 'date',
        marine: 'boolean!',
      },
      primaryKey: ['pay_entity'],
    });
  },
};
