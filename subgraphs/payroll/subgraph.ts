import { defineSubgraph } from '../../lib/federation/define-subgraph.js';
import type { Subgraph } from '../../lib/federation/subgraph.js';
import type { Engine } from '../../lib/query/engine.js';
import type { Store } from '../../lib/query/store-types.js';
import type { Environment } from '../../lib/settings.js';

export function payrollSubgraph({ engine }: { engine: Engine; store: Store; env: Environment }): Subgraph {
  return defineSubgraph('payroll', engine);
}
