import { MANUAL, SCHEDULE } from '../../../schema/tables/time-lines.js';
import { onLine, type Facts, type Problem } from './rule.js';

/** Default hours stand in for time that nobody reported. Beside a feeder system's hours they may pay a day twice. */
export function* defaultHoursAlone({ standing }: Facts): Iterable<Problem> {
  const scheduled = standing.find((line) => line.source === SCHEDULE);
  const reported = standing.find(({ source, hours }) => source !== SCHEDULE && source !== MANUAL && hours !== null);
  if (!scheduled || !reported || (scheduled.exportId && reported.exportId)) return;
  yield onLine(scheduled, {
    code: 'DEFAULT_HOURS_WITH_IMPORT',
    message:
      `These default hours may repeat the hours that ${reported.source} sent. ` +
      'Save or correct the timesheet with the default lines that should stay, or with none.',
  });
}
