import { boolean, oneOf, text } from '../../lib/query/fields.js';
import { defineTable } from '../../lib/query/table.js';

export const OARS_LISTS = [
  'ACTIVITY',
  'CASE_NUMBER',
  'PAY_TYPE',
  'DUTY_STATUS',
  'DUTY_TYPE',
  'SHIFT',
  'PATROL_ZONE',
] as const;

export type OarsList = (typeof OARS_LISTS)[number];

export const oarsCodes = defineTable({
  name: 'tg_oars_code',
  identity: ['list', 'code'],
  graphql: {
    subgraph: 'timesheet',
    type: 'OarsCode',
    list: 'oarsCodes',
    about: 'A value that one of a line’s OARS fields may hold. A field whose list is empty is not checked.',
    scope: 'codes:read',
  },
  fields: {
    list: oneOf('OarsList', OARS_LISTS, { required: true }),
    code: text(40, { required: true, about: 'In capitals. Case does not matter on a line.' }),
    description: text(200),
    active: boolean({ required: true }),
  },
});

export const payTypes = defineTable({
  name: 'tg_pay_type',
  identity: ['source', 'name'],
  graphql: {
    subgraph: 'timesheet',
    type: 'PayType',
    list: 'payTypes',
    about: 'The pay code under which one source’s pay type, time class or kind of hours is paid.',
    scope: 'codes:read',
  },
  fields: {
    source: text(16, { required: true, about: 'As on the command line, such as oars or critts.' }),
    name: text(40, { required: true, about: 'The source’s word for it, in capitals, such as OVERTIME.' }),
    payCode: text(10, { about: 'Null if such hours are kept for reports and never paid.' }),
  },
});
