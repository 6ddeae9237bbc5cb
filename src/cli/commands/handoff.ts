import { type Command, Option, type OptionValues } from 'commander';
import { addFormatFlags, repeatable } from '../format-flags.ts';
import { addGlossaryFlags } from '../glossary-flags.ts';
import { typedFlags } from './translate.ts';

export function addHandoffCommands(program: Command): void {
  const exporting = program
    .command('export')
    .description('write segments and their translations as XLIFF or a workbook, for a translator')
    .requiredOption('-o, --output <file>', 'the file to write: .xlf, .xliff or .xlsx')
    .option(
      '-f, --file <path>',
      "a file, a folder or a glob; may be repeated (default: the project's files)",
      repeatable,
    )
    .option('--from <language>', 'the source language (default: detected)')
    .option('-t, --to <languages>', 'target languages, such as es,pt-BR', repeatable)
    .addOption(new Option('--xliff <version>', 'the version of XLIFF (default: 1.2)').choices(['1.2', '2.1']))
    .addOption(new Option('--only <segments>', 'leave out the others').choices(['unreviewed', 'flagged']))
    .option('-p, --provider <name>', "prefer this provider's translations in the translation memory")
    .option('--config <file>', 'settings in place of ./wordferry.yaml')
    .option('--force', 'write over an existing file')
    .action(async (_: OptionValues, command: Command) =>
      (await import('../handoff.ts')).exportFile(typedFlags(command)),
    );
  addGlossaryFlags(exporting);
  addFormatFlags(exporting);

  const importing = program
    .command('import <file>')
    .description("take back a translator's work on an export")
    .addOption(
      new Option('--scope <scope>', 'where its corrections hold (default: for every equal sentence)').choices([
        'place',
        'everywhere',
      ]),
    )
    .option('--config <file>', 'settings in place of ./wordferry.yaml')
    .option('--json', 'print what was taken and refused as JSON')
    .addHelpText('after', '\nExit status: 0 all taken, 2 the file cannot be used, 3 some units were refused.')
    .action(async (file: string, _: OptionValues, command: Command) => {
      process.exitCode = await (await import('../handoff.ts')).importFile(file, typedFlags(command));
    });
  addFormatFlags(importing);
}
