import type { Command } from 'commander';

async function demo(options: { data?: string; reset?: boolean }): Promise<void> {
  const { openDemo } = await import('../demo-database.js');
  const { runInForeground } = await import('../foreground.js');
  const { serveGateway } = await import('../servers.js');
  const app = await openDemo(process.env, options);
  try {
    await runInForeground(await serveGateway(app, { anonymous: 'admin' }), 'GraphiQL is at');
  } finally {
    await app.close();
  }
}

export function register(program: Command): void {
  program
    .command('demo')
    .description('serve synthetic data on this machine, with no credential needed')
    .option('--data <folder>', 'where to keep the demo database (default: .tallygate)')
    .option('--reset', 'start again from fresh data')
    .action(demo);
}
