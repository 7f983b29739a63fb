import { auditEntries } from '../lib/access/audit.js';
import { importFolder } from '../lib/import-folder.js';
import { Model } from '../lib/query/model.js';
import type { Table } from '../lib/query/table.js';

function isTable(value: unknown): value is Table {
  return typeof value === 'object' && value !== null && 'fieldsByName' in value;
}

/** Every table that a file in views/ or tables/ exports. */
export async function loadModel(): Promise<Model> {
  const folders = await Promise.all(['views', 'tables'].map((folder) => importFolder(import.meta.dirname, folder)));
  const tables = folders.flat().flatMap((module) => Object.values(module).filter(isTable));
  return new Model([...new Set([...tables, auditEntries as Table])]);
}
