import { defineSubgraph } from '../../lib/federation/define-subgraph.js';
import type { Subgraph } from '../../lib/federation/subgraph.js';
import type { Engine } from '../../lib/query/engine.js';

export function catalogSubgraph(engine: Engine): Subgraph {
  return defineSubgraph('catalog', engine);
}
