// Compiles the source into dist/, file for file. Types are checked separately, by `npm run typecheck`.
import { chmod, rm } from 'node:fs/promises';
import { build } from 'esbuild';

const FOLDERS = ['cli', 'gateway', 'lib', 'schema', 'subgraphs'];

await rm('dist', { recursive: true, force: true });
await build({
  entryPoints: FOLDERS.map((folder) => `${folder}/**/*.ts`),
  outdir: 'dist',
  outbase: '.',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'error',
});
await chmod('dist/cli/main.js', 0o755);
