import type { SubgraphPart } from '../../../lib/federation/define-subgraph.js';
import type { TimesheetServices } from '../services.js';
import { readSheetSettings } from './settings.js';
import { SheetResolver } from './sheet-resolver.js';

export function sheetsPart(services: TimesheetServices): SubgraphPart {
  // A bad setting stops start-up, rather than the first save.
  readSheetSettings(services.env);
  return { resolvers: [new SheetResolver(services)] };
}
