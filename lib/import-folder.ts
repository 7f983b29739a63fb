import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Everything that the modules in a folder export, in the order of their names. A missing folder has none. */
export async function importFolder(...path: string[]): Promise<Record<string, unknown>[]> {
  const folder = join(...path);
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => /^[\w-]+\.[jt]s$/.test(file)) : [];
  return Promise.all(files.sort().map((file) => import(pathToFileURL(join(folder, file)).href)));
}
