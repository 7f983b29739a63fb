import type { Environment } from '../../lib/settings.js';
import type { PayrollDirectory } from '../../schema/payroll-directory.js';

export const createDirectory: (env: Environment) => PayrollDirectory = () => ({}) as PayrollDirectory;
