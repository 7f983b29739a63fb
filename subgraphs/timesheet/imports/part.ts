import type { SubgraphPart } from '../../../lib/federation/define-subgraph.js';
import type { TimesheetServices } from '../services.js';

export const importsPart: (services: TimesheetServices) => SubgraphPart = () => ({});
