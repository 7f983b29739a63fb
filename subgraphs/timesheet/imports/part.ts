import type { SubgraphPart } from '../../../lib/federation/define-subgraph.js';
import type { TimesheetServices } from '../services.js';
import { readEntrySettings } from './entries.js';
import { ImportResolver } from './import-resolver.js';
import { PendingResolver } from './pending-resolver.js';

export function importsPart(services: TimesheetServices): SubgraphPart {
  // A bad setting stops start-up, and not the first import.
  readEntrySettings(services.env);
  return { resolvers: [new ImportResolver(services), new PendingResolver(services)] };
}
