import { defineView } from '../../lib/query/view.js';
import { vehicleBillTransactionColumns } from './vehicle-bill-transaction.js';

export const archivedVehicleBillTransactions = defineView({
  name: 'DMV19',
  subgraph: 'vehicle',
  type: 'ArchivedVehicleBillTransaction',
  list: 'archivedVehicleBillTransactions',
  about: 'An entry on an archived vehicle bill.',
  relations: [
    {
      field: 'bill',
      to: 'ArchivedVehicleBill',
      on: { registrationDate: 'registrationDate', sequenceNumber: 'sequenceNumber' },
      inverse: { field: 'transactions', many: true },
    },
  ],
  columns: vehicleBillTransactionColumns('DMV19'),
});
