import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

const SUBGRAPHS = ['property', 'vehicle', 'payroll', 'timesheet', 'catalog'];
const DIRECTION = 'Imports point one way: cli -> gateway, subgraphs -> schema -> lib. No subgraph imports another.';

function mayNotImport(folder, others) {
  const regex = `^(\\.\\./)+(subgraphs/)?(${others.join('|')})/`;
  return {
    files: [`${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message: DIRECTION }] }] },
  };
}

export default defineConfig(
  { ignores: ['dist', '.tallygate', '**/node_modules'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  {
    files: ['{cli,gateway,lib,schema,subgraphs}/**/*.{ts,tsx}'],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.tsx', '.js'] } })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      'no-restricted-exports': ['error', { restrictDefaultExports: { direct: true, named: true } }],
    },
  },
  mayNotImport('lib', ['cli', 'gateway', 'subgraphs', 'schema']),
  mayNotImport('schema', ['cli', 'gateway', 'subgraphs']),
  mayNotImport('gateway', ['cli', 'subgraphs']),
  SUBGRAPHS.map((name) =>
    mayNotImport(`subgraphs/${name}`, ['cli', 'gateway', ...SUBGRAPHS.filter((other) => other !== name)]),
  ),
);
