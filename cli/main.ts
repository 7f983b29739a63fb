#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { Refusal } from '../lib/errors.js';
import { COMMANDS } from './commands.js';

const program = new Command('tallygate')
  .description('One GraphQL schema over tax, vehicle, payroll and time records, with balanced exports to AKPAY.')
  .showHelpAfterError('Add --help for usage.')
  .exitOverride();
for (const register of COMMANDS) register(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(error instanceof Refusal ? error.message : error);
    process.exitCode = 1;
  }
}
