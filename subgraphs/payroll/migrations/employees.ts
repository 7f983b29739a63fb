import type { Migration } from '../../../lib/database/migration.js';

export const migration: Migration = {
  name: 'Employees1797811200100',
  async up(schema) {
    await schema.createTable('tg_employee', {
      columns: {
        id: 'text(20)!',
        ssn: 'int',
        last_name: 'text(60)!',
        first_name: 'text(60)!',
        middle_initial: 'text(1)',
        suffix: 'text(10)',
        pay_entity: 'text(5)!',
        rd_code: 'text(8)!',
        pay_status: 'text(8)',
        bargaining_unit: 'text(8)',
        hourly_rate: 'decimal(9,4)',
        pay_basis: 'text(32)',
        monthly_salary: 'decimal(9,2)',
        pay_range: 'text(4)',
        pay_step: 'text(4)',
        overtime_eligible: 'boolean',
        hire_date: 'date',
        separation_date: 'date',
        merit_date: 'date',
        job_class: 'text(60)',
        position_number: 'text(12)',
        division: 'text(60)',
        program: 'text(60)',
        section: 'text(60)',
        location: 'text(60)',
        alternate_work_week: 'boolean',
        schedule: 'text(100)',
        schedule_start_date: 'date',
        annual_leave_hours: 'decimal(7,2)',
        sick_leave_hours: 'decimal(7,2)',
        leave_cash_value: 'decimal(9,2)',
        marine_service_hours: 'decimal(9,2)',
        marine_job_worked_most: 'text(3)',
        revision: 'int!',
      },
      primaryKey: ['id'],
      indexes: [['ssn'], ['pay_entity', 'rd_code'], ['rd_code'], ['revision']],
    });

    await schema.createTable('tg_employee_status', {
      columns: {
        employee_id: 'text(20)!',
        effective_date: 'date!',
        pay_status: 'text(8)',
        bargaining_unit: 'text(8)',
        hourly_rate: 'decimal(9,4)',
      },
      primaryKey: ['employee_id', 'effective_date'],
    });

    await schema.createTable('tg_labor_distribution', {
      columns: {
        employee_id: 'text(20)!',
        sequence: 'int!',
        collocation_code: 'text(8)',
        program_code: 'text(5)',
        ledger_code: 'text(8)',
        setup_year: 'int',
        percentage: 'decimal(5,2)!',
      },
      primaryKey: ['employee_id', 'sequence'],
    });
  },
};
