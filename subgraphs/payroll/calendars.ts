import type { Reader } from '../../lib/query/store-types.js';
import type { Calendars } from '../../schema/pay-periods.js';
import { payCalendars, type PayCalendar } from '../../schema/tables/pay-calendars.js';

const BUILT_IN: readonly PayCalendar[] = [
  { payEntity: 'AMHS', frequency: 'BIWEEKLY', anchorDate: '2007-12-15', marine: true },
  { payEntity: 'IBUSM', frequency: 'SEMI_MONTHLY', anchorDate: null, marine: false },
  { payEntity: 'SEMI', frequency: 'SEMI_MONTHLY', anchorDate: null, marine: false },
];

export async function readCalendars(reader: Reader): Promise<Calendars> {
  const calendars = [...BUILT_IN, ...(await reader.select(payCalendars))];
  return new Map(calendars.map((calendar) => [calendar.payEntity, calendar]));
}
