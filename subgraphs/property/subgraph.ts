import { defineSubgraph } from '../../lib/federation/define-subgraph.js';
import type { Subgraph } from '../../lib/federation/subgraph.js';
import type { Engine } from '../../lib/query/engine.js';

/** All of it comes from the views that name it as their subgraph. */
export function propertySubgraph(engine: Engine): Subgraph {
  return defineSubgraph('property', engine);
}
