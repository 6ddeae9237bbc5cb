import type { Command, OptionValues } from 'commander';
import { addProviderFlags } from '../provider-flags.ts';

export function addInfoCommands(program: Command): void {
  const languages = program
    .command('languages')
    .description("list a provider's target languages")
    .option('--from <language>', 'only those that it reaches from this one')
    .option('--json', 'print them as JSON')
    .action(async (flags: OptionValues) => (await import('../languages.ts')).listLanguages(flags));
  addProviderFlags(languages);

  const doctor = program
    .command('doctor')
    .description('check the settings, the store and the providers, and send nothing')
    .option('--from <language>', 'the source language of --to (default: en)')
    .option('-t, --to <languages>', 'say which models these languages would download')
    .action(async (flags: OptionValues) => {
      process.exitCode = await (await import('../doctor.ts')).examine(flags);
    });
  addProviderFlags(doctor);
}
