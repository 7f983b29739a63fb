import { defineSubgraph } from '../../lib/federation/define-subgraph.js';
import type { Subgraph } from '../../lib/federation/subgraph.js';
import type { Engine } from '../../lib/query/engine.js';
import { exportsPart } from './exports/part.js';
import { feedsPart } from './feeds/part.js';
import { importsPart } from './imports/part.js';
import type { TimesheetServices } from './services.js';
import { sheetsPart } from './sheets/part.js';

export function timesheetSubgraph(engine: Engine, services: TimesheetServices): Subgraph {
  const parts = [sheetsPart, exportsPart, importsPart, feedsPart].map((part) => part(services));
  return defineSubgraph('timesheet', engine, ...parts);
}
