import { boolean, date, oneOf, text } from '../../lib/query/fields.js';
import { defineTable, type RowOf } from '../../lib/query/table.js';

export const PAY_FREQUENCIES = ['SEMI_MONTHLY', 'BIWEEKLY'] as const;

/** Only the calendars that an operator has set. The payroll directory adds the built-in ones. */
export const payCalendars = defineTable({
  name: 'tg_pay_calendar',
  identity: ['payEntity'],
  fields: {
    payEntity: text(5, { required: true }),
    frequency: oneOf('PayFrequency', PAY_FREQUENCIES, { required: true }),
    anchorDate: date(),
    marine: boolean({ required: true }),
  },
});

export type PayCalendar = RowOf<typeof payCalendars>;
