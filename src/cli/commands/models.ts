import type { Command, OptionValues } from 'commander';

export function addModelsCommand(program: Command): void {
  const models = program.command('models').description('manage the neural models of the local provider');
  models
    .command('list')
    .description('list the models on this machine')
    .option('--json', 'print them as JSON')
    .action(async (flags: OptionValues) => (await import('../models.ts')).list(flags));
  models
    .command('add')
    .description('download models, so that they work with no network')
    .argument('[models...]', 'directions such as en-de, names on the Hugging Face hub, or folders')
    .option('--from <language>', 'the source language of --to (default: en)')
    .option('-t, --to <languages>', 'the default models for these languages, with commas')
    .action(async (names: string[], flags: OptionValues) => (await import('../models.ts')).add(names, flags));
  models
    .command('remove')
    .description('delete models from this machine')
    .argument('<models...>', 'directions such as en-de, or names as "models list" shows them')
    .action(async (names: string[]) => (await import('../models.ts')).remove(names));
}
