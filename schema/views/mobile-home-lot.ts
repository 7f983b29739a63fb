import { defineView } from '../../lib/query/view.js';

export const mobileHomeLots = defineView({
  name: 'MOVHO',
  subgraph: 'property',
  type: 'MobileHomeLot',
  list: 'mobileHomeLots',
  about: 'One lot of a mobile home park, and which home stands there.',
  identity: ['parcelNumber', 'groupNumber', 'lotNumber'],
  relations: [
    {
      field: 'park',
      to: 'MobileHomePark',
      on: { parcelNumber: 'parcelNumber' },
      inverse: { field: 'lots', many: true },
    },
  ],
  columns: {
    parcelNumber: ['MOVHOPRCL', 'X(15)', 'key'],
    groupNumber: ['MOVHOGPNO', 'X(2)', 'key'],
    lotNumber: ['MOVHOKLOT', 'X(5)', 'key'],
    taxYear: ['MOVHOTXYR', '9(4)', 'label'],
    accountNumber: ['MOVHOACCT', '9(9)', 'identifier'],
    abstractNumber: ['MOVHOABNO', '9(4)', 'label'],
    mobileHomeNumber: ['MOVHOMHNO', '9(3)', 'label'],
    operatorId: ['MOVHOOPID', 'X(3)'],
    processDate: ['MOVHOPDAT', '9(6)', 'date'],
  },
});
