import { createCaller } from '../../lib/access/caller.js';
import { addDays, daysBetween } from '../../lib/dates.js';
import type { Writer } from '../../lib/query/store-types.js';
import { calendarOf, periodOf, type PayPeriod } from '../../schema/pay-periods.js';
import type { Timesheet } from '../../schema/tables/timesheets.js';
import type { TimesheetServices } from '../../subgraphs/timesheet/services.js';
import { changeLines } from '../../subgraphs/timesheet/sheets/change-lines.js';
import type { NewLine } from '../../subgraphs/timesheet/sheets/line-content.js';
import { lockTime } from '../../subgraphs/timesheet/sheets/lock.js';
import { auditSheets } from '../../subgraphs/timesheet/sheets/trail.js';
import { updateSheets } from '../../subgraphs/timesheet/sheets/update-sheets.js';
import { hundredths, upTo } from './numbers.js';
import type { Random } from './random.js';
import { SECTIONS } from './sections.js';
import type { Worker } from './staff.js';

const PAY_YEAR = 2008;
const HOLIDAYS = ['2007-12-25', '2008-01-01'];
const FULL_DAY = '7.50';
const ACTOR = { caller: createCaller({ name: 'demo', role: 'admin' }) };

/** The year's first period is approved. In the second, odd employee IDs are drafts and even ones are submitted. */
export function addTime({ store, directory }: TimesheetServices, workers: readonly Worker[], random: Random) {
  return store.transaction(async (writer) => {
    await lockTime(writer);
    const calendars = await directory.calendars(writer);
    const sheets: Timesheet[] = [];
    for (const section of SECTIONS) {
      const periods = [1, 2].map((number) => periodOf(calendarOf(calendars, section.payEntity), PAY_YEAR, number));
      const changes = workers
        .filter((worker) => worker.section === section)
        .flatMap((worker) =>
          periods.map((period) => ({
            employee: { id: worker.id, rdCode: section.rdCode },
            period,
            lines: inventLines(worker, period, random),
            replace: 'all' as const,
          })),
        );
      const summary = await changeLines(writer, ACTOR, changes, { source: section.source, action: 'timesheet.save' });
      sheets.push(...summary.sheets);
    }
    await sign(writer, sheets);
  });
}

async function sign(writer: Writer, sheets: readonly Timesheet[]): Promise<void> {
  const [by, at] = [ACTOR.caller.name, new Date().toISOString()];
  const approved = sheets.filter(({ payPeriod }) => payPeriod === 1);
  const submitted = sheets.filter(({ payPeriod, employeeId }) => payPeriod === 1 || Number(employeeId) % 2 === 0);
  await updateSheets(writer, submitted, { status: 'SUBMITTED', submittedBy: by, submittedAt: at });
  await updateSheets(writer, approved, { status: 'APPROVED', approvedBy: by, approvedAt: at });
  await auditSheets(writer, ACTOR, [
    ...submitted.map((sheet) => ({ sheet, action: 'timesheet.submit' })),
    ...approved.map((sheet) => ({ sheet, action: 'timesheet.approve' })),
  ]);
}

function weekdays({ startDate, endDate }: PayPeriod): string[] {
  const days = upTo(daysBetween(startDate, endDate) + 1).map((day) => addDays(startDate, day - 1));
  return days.filter((day) => ![0, 6].includes(new Date(day).getUTCDay()));
}

function inventLines({ number, section }: Worker, period: PayPeriod, random: Random): NewLine[] {
  const line = (date: string, payCode: string, hours: string, worked = true): NewLine => {
    const details = worked || section.payEntity === 'AMHS' ? section.describeWork(random, hours) : {};
    return { ...details, date, payCode, hours };
  };
  const lines = weekdays(period).flatMap((date) => {
    if (HOLIDAYS.includes(date)) return [line(date, '105', FULL_DAY, false)];
    if (random.chance(6)) return [line(date, '165', FULL_DAY, false)];
    const overtime = !section.salaried && random.chance(15) ? [hundredths(random.between(2, 8) * 50)] : [];
    return [line(date, '100', FULL_DAY), ...overtime.map((hours) => line(date, '251', hours))];
  });
  if (number % 20 === 7) {
    lines.push({ payCode: '301', date: period.endDate, amount: '45.00' });
    lines.push({ kind: 'DEDUCTION', payCode: '610', action: 'ADDITIONAL', amount: '25.00' });
  }
  return lines;
}
