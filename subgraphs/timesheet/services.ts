import type { Store } from '../../lib/query/store-types.js';
import type { Environment } from '../../lib/settings.js';
import type { PayrollDirectory } from '../../schema/payroll-directory.js';

/** What each part of the timesheet subgraph is handed. */
export interface TimesheetServices {
  store: Store;
  directory: PayrollDirectory;
  env: Environment;
}
