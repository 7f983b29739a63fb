import type { Application } from '../application.js';
import { addCodes } from './codes.js';
import { inventPeople } from './people.js';
import { DemoRows } from './rows.js';
import { addStaff } from './staff.js';
import { inventTaxRecords } from './tax-records.js';
import { addTime } from './time.js';

/** Fills a migrated, empty database with synthetic data. Only generated IDs and timestamps differ between runs. */
export async function seedDemo(app: Application): Promise<void> {
  const people = inventPeople();
  await inventTaxRecords(people).write(app.legacyStore);

  const payroll = new DemoRows();
  addCodes(payroll);
  const workers = addStaff(payroll, people);
  await payroll.write(app.store);
  await addTime(app.timesheetServices, workers, payroll.random);
}
