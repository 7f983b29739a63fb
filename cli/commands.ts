import type { Command } from 'commander';

/** A command's file imports its heavy modules inside its action, so that `--help` answers at once. */
export const COMMANDS: readonly ((program: Command) => void)[] = [];
