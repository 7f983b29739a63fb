import { withinReach } from '../../lib/access/caller.js';
import { date, decimal, id, int, oneOf, text, timestamp } from '../../lib/query/fields.js';
import { defineTable, type RowOf } from '../../lib/query/table.js';

export const TIME_CHANGE_ACTIONS = ['ADDED', 'REMOVED'] as const;

export const timeChanges = defineTable({
  name: 'tg_time_change',
  identity: ['sequence'],
  graphql: {
    subgraph: 'timesheet',
    type: 'TimeChange',
    list: 'timeChanges',
    about: 'A line of time as it was added or removed. An edit is both. The hours add up to the time that stands now.',
    scope: 'time:read',
    visibleRows: withinReach('employeeId', 'rdCode'),
  },
  fields: {
    sequence: int({
      required: true,
      label: true,
      about: 'Rises in the order of commits, so that asking for those above the last one seen misses nothing.',
    }),
    action: oneOf('TimeChangeAction', TIME_CHANGE_ACTIONS, { required: true }),
    at: timestamp({ required: true }),
    actor: text(200, { required: true, about: 'The name of the key, token subject or command-line user.' }),
    lineId: id(26, { required: true, about: 'The ID of the TimeLine, or of the ReportedTime if it has no pay code.' }),
    correctsLineId: id(26, { about: 'The exported line that this line corrects.' }),
    timesheetId: id(26),
    employeeId: id(20, { required: true }),
    rdCode: text(8),
    source: text(16, { required: true, about: 'The system that the line came from.' }),
    date: date(),
    payCode: text(10),
    payType: text(40, { about: 'The source’s own name for the kind of hours.' }),
    hours: decimal(9, 2, { about: 'What the change does to the total: negative where a positive line is removed.' }),
    startTime: text(5),
    endTime: text(5),
    project: text(40),
    activity: text(40),
    collocationCode: text(8),
    programCode: text(5),
    ledgerCode: text(8),
    percent: decimal(5, 2, { label: true, about: 'The line’s share of an entry that was split over several codes.' }),
    memo: text(500),
    comments: text(2000),
  },
});

export type TimeChange = RowOf<typeof timeChanges>;
