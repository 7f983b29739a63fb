import { federate } from '../gateway/federation.js';
import type { Graph } from '../gateway/graph.js';
import { createLog } from '../gateway/log.js';
import { readSettings } from '../gateway/settings.js';
import type { Application } from './application.js';

/** The whole graph in this process, for a command that runs operations without HTTP. */
export function openGraph(app: Application): Promise<Graph> {
  return federate(app.subgraphs, new Map(), readSettings(app.env), createLog('error'));
}
