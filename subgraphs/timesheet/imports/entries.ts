import { z } from 'zod';
import { Refusal } from '../../../lib/errors.js';
import { readSetting, type Environment } from '../../../lib/settings.js';
import { CLOCK_PAIRS, readTimeZone, workedMinutes } from '../sheets/clock.js';
import { completeLine, CONTENT_FIELDS, isZero, type NewLine } from '../sheets/line-content.js';
import { hoursOf } from './day-lines.js';
import type { PayType } from './pay-types.js';
import type { Entry, Report } from './report.js';

/** On a line that pays nothing, and whose source names no pay type. */
export const NO_PAY_CODE = 'NONE';

export interface EntrySettings {
  zone: string;
  /** The sources whose hourly rate is sent to AKPAY as an override. */
  exportsRates: readonly string[];
}

export function readEntrySettings(env: Environment): EntrySettings {
  const names = z.string().transform((list) => list.toUpperCase().split(/[\s,]+/));
  const sources = names.pipe(z.array(z.enum(['CRITTS', 'BI']))).default([]);
  const exportsRates = readSetting(
    env,
    'TALLYGATE_EXPORT_RATES_OF',
    'critts, bi or both, with a comma between',
    sources,
  );
  return { zone: readTimeZone(env), exportsRates };
}

export class BadReport extends Error {
  constructor(
    readonly field: keyof Report | null,
    cause: string,
  ) {
    super(cause);
  }
}

function withoutBlanks(line: NewLine): NewLine {
  const complete = completeLine(line);
  const filled: Record<string, unknown> = {};
  for (const name of CONTENT_FIELDS) {
    if (complete[name] !== null) filled[name] = complete[name];
  }
  return filled as NewLine;
}

/** Turns one source's reports into entries. */
export class EntryMaker {
  private readonly spans = new Map<string, number | Refusal>();

  constructor(
    private readonly source: { source: string; defaultPayType?: string },
    private readonly payTypeOf: (name: string) => PayType | undefined,
    private readonly settings: EntrySettings,
  ) {}

  /** Undefined for a report of nothing, which only says that the day has no such time. Throws a BadReport. */
  entryOf(report: Report): Entry | undefined {
    const minutes = this.clockMinutes(report);
    const seconds = report.hours ?? (minutes === null ? null : minutes * 60);
    const { amount = null, base = null, equipmentHours = null } = report;
    if ([seconds, amount, base, equipmentHours].every((value) => value === null)) {
      throw new BadReport('hours', 'This row has no hours, clock times or amount. Give one, or 0 to withdraw the day.');
    }
    if (equipmentHours && !report.equipmentNumber) {
      throw new BadReport('equipmentNumber', 'The row has equipment hours, but does not say of which equipment.');
    }
    const pays = Boolean(seconds) || !isZero(amount) || !isZero(base) || report.action === 'OVERRIDE';
    if (!pays && !equipmentHours && !(report.contacts || report.warnings || report.citations)) return undefined;

    const { excess, ...payment } = this.paymentOf(report, pays);
    const exportsRate = this.settings.exportsRates.includes(this.source.source) && !excess;
    const line = {
      ...report,
      ...payment,
      ...{ hours: null, excessHours: null, minutes },
      rate: report.rate ?? (exportsRate ? report.hourlyRate : null),
      equipmentHours: equipmentHours === null ? null : hoursOf(equipmentHours),
      reportedRate: report.hourlyRate,
      reportedName: report.name,
      reportedRdCode: report.rdCode,
      reportedBargainingUnit: report.bargainingUnit,
      sourceTimesheetNumber: report.timesheetNumber,
    };
    try {
      return { seconds, excess, clockOfDay: report.clockOfDay, line: withoutBlanks(line) };
    } catch (error) {
      throw error instanceof Refusal ? new BadReport(null, error.message) : error;
    }
  }

  private paymentOf(report: Report, pays: boolean): { payCode: string; timeClass?: string | null; excess?: true } {
    const { source, defaultPayType } = this.source;
    if (report.payCode) return { payCode: report.payCode };
    const name = report.timeClass ?? report.payType ?? defaultPayType;
    const mapped = name === undefined ? undefined : this.payTypeOf(name);
    if (mapped)
      return { payCode: mapped.payCode, timeClass: mapped.name, ...(report.payType && { payType: mapped.name }) };
    if (report.excess) return { payCode: NO_PAY_CODE, excess: true };
    if (name === undefined && !pays) return { payCode: NO_PAY_CODE };
    if (name === undefined) throw new BadReport(null, 'This row has no pay code and no pay type. Give one of them.');

    const field = report.payType ? 'payType' : report.timeClass ? 'timeClass' : null;
    const quoted = name.toUpperCase().replace(/\d[\d .,-]{2,}\d/g, '…');
    const remedy = 'Map it with "tallygate import pay-types" or setPayTypes.';
    throw new BadReport(field, `The ${source} pay type "${quoted}" has no pay code. ${remedy}`);
  }

  /** Null without clock times, and where they leave the length open but the hours are given. */
  private clockMinutes(report: Report): number | null {
    let minutes: number | null = null;
    for (const [startField, stopField] of CLOCK_PAIRS) {
      const [start, stop] = [report[startField], report[stopField]];
      if (!start && !stop) continue;
      if (!start || !stop)
        throw new BadReport(start ? stopField : startField, 'Give both a start and a stop, or neither.');
      const span = this.spanOf(report.date, start, stop);
      if (span instanceof Refusal) {
        if (report.hours == null) throw new BadReport(startField, span.message);
        return null;
      }
      minutes = (minutes ?? 0) + span;
    }
    return minutes;
  }

  /** Zone arithmetic is slow, and a file repeats the same few shifts. */
  private spanOf(date: string, start: string, stop: string): number | Refusal {
    const key = `${date}${start}${stop}`;
    let span = this.spans.get(key);
    if (span !== undefined) return span;
    try {
      span = workedMinutes(date, start, stop, this.settings.zone);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      span = error;
    }
    this.spans.set(key, span);
    return span;
  }
}
