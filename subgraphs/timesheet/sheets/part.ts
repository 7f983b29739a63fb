import type { SubgraphPart } from '../../../lib/federation/define-subgraph.js';
import type { TimesheetServices } from '../services.js';

export const sheetsPart: (services: TimesheetServices) => SubgraphPart = () => ({});
