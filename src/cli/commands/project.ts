import type { Command, OptionValues } from 'commander';
import { repeatable } from '../format-flags.ts';

export function addProjectCommands(program: Command): void {
  program
    .command('init')
    .description("write wordferry.yaml for this folder's locale files and docs")
    .option('--from <language>', 'the source language (default: en)')
    .option('-t, --to <languages>', 'target languages (default: those that the project has)', repeatable)
    .option('-y, --yes', 'write it without asking')
    .action(async (flags: OptionValues) => (await import('../init.ts')).init(flags));

  program
    .command('status')
    .description('show how much of the project is translated, stale, missing and broken in each language')
    .option('-t, --to <languages>', 'only these languages', repeatable)
    .option('--config <file>', 'settings in place of ./wordferry.yaml')
    .option('--json', 'print the figures as JSON')
    .action(async (flags: OptionValues) => {
      process.exitCode = await (await import('../status.ts')).showStatus(flags);
    });
}
