import { defineSubgraph } from '../../lib/federation/define-subgraph.js';
import type { Subgraph } from '../../lib/federation/subgraph.js';
import type { Engine } from '../../lib/query/engine.js';
import { LayoutResolver } from './layouts.js';
import { MappingResolver } from './mapping-resolver.js';
import { Mapping } from './mapping.js';

export function catalogSubgraph(engine: Engine): Subgraph {
  const resolvers = [new MappingResolver(new Mapping(engine.model)), new LayoutResolver()];
  return defineSubgraph('catalog', engine, { resolvers });
}
