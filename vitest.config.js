import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Tests and dependencies must share one copy of graphql: the CommonJS one that Node itself loads.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/build.ts',
    env: { APOLLO_TELEMETRY_DISABLED: '1', NODE_ENV: 'test' },
    testTimeout: 120_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
  },
});
