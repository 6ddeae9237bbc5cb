import type { Command, OptionValues } from 'commander';

type Actions = typeof import('../memory.ts');

export function addMemoryCommand(program: Command): void {
  const memory = program
    .command('memory')
    .description('look into the translation memory, clear it, import or export TMX');
  const load = (): Promise<Actions> => import('../memory.ts');
  const filtered = (command: Command): Command =>
    command
      .option('-t, --to <language>', 'only translations into this language')
      .option('-p, --provider <name>', 'only this provider\'s; "approved" for those of people')
      .option('--project <name>', "only this project's, on a server")
      .option('--since <time>', 'only those stored since a date, or within an age such as 2h')
      .option('--before <time>', 'only those stored before a date or an age')
      .option('--warning [code]', 'only those with a quality warning, or with this one');

  filtered(memory.command('stats', { isDefault: true }))
    .description('count the translations by language and provider')
    .option('--json', 'print the figures as JSON')
    .action(async (flags: OptionValues) => (await load()).showFigures(flags));

  filtered(memory.command('search <text>'))
    .description('find translations by their source or their text')
    .option('--limit <n>', 'the most to show', '20')
    .option('--json', 'print them as JSON')
    .action(async (text: string, flags: OptionValues) => (await load()).search(text, flags));

  filtered(memory.command('clear'))
    .description("remove machines' translations")
    .option('--text <words>', 'only those whose source or translation holds these words')
    .option('--all', 'remove imported translations and corrections too')
    .action(async (flags: OptionValues) => (await load()).clear(flags));

  memory
    .command('import <file>')
    .description("add the translations of a TMX, XLIFF or PO file, or of a table; people's win over any machine's")
    .option('--from <language>', 'the source language (default: as the file says)')
    .option('-t, --to <language>', 'the target language, where the file does not say')
    .option('--project <name>', 'the project that they belong to, on a server')
    .action(async (file: string, flags: OptionValues) => (await load()).importFile(file, flags));

  filtered(memory.command('export [file]'))
    .description('write the memory as TMX (default: to standard output)')
    .option('-o, --output <file>', 'the file to write')
    .action(async (file: string | undefined, flags: OptionValues) =>
      (await load()).exportFile(file ?? flags.output, flags),
    );
}
