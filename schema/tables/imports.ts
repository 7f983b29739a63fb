export { importRecords } from '../../lib/tabular/import/record.js';
