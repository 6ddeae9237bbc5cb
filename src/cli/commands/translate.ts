import type { Command, OptionValues } from 'commander';
import { addFormatFlags, commaList, repeatable } from '../format-flags.ts';
import { addGlossaryFlags } from '../glossary-flags.ts';
import { addProviderFlags } from '../provider-flags.ts';

const STATUS = `
Exit status: 0 all translated, 1 failed, 2 bad usage or no usable input, 3 partly translated.`;

export function addTranslateCommands(program: Command): void {
  withJobFlags(program.command('translate', { isDefault: true }))
    .description('translate text, files or standard input')
    .option('--check', 'exit with 1 if a translation is missing, stale or broken, and send nothing')
    .option('--strict [warnings]', 'with --check: make all warnings errors, or those named', commaList)
    .option('--json', 'with --check: print the problems as JSON')
    .option('--github', "with --check: print the problems as GitHub's annotations")
    .addHelpText('after', STATUS)
    .action(async (words: string[], { check }, command: Command) => {
      const run = check
        ? (await import('../translate/check.ts')).check
        : (await import('../translate/translate.ts')).translate;
      process.exitCode = await run(words, typedFlags(command));
    });

  withJobFlags(program.command('plan'))
    .description('show the requests, characters, cost and time of a job, and send nothing')
    .option('--json', 'print the plan as JSON')
    .action(async (words: string[], _, command: Command) => {
      const { plan } = await import('../translate/plan.ts');
      process.exitCode = await plan(words, typedFlags(command));
    });
}

function withJobFlags(command: Command): Command {
  command
    .argument('[text...]', 'what to translate, where there is no -f')
    .option('-t, --to <languages>', 'target languages, such as es,pt-BR', repeatable)
    .option('--from <language>', 'the source language (default: detected)')
    .option('-f, --file <path>', 'a file, a folder, a glob or a bucket URI; may be repeated', repeatable)
    .option('-o, --output <path>', 'may hold {lang} and {path} (default: standard output)')
    .option('--context <text>', 'what the text is about, for providers that read it')
    .option('--max-cost <usd>', 'refuse a job that would cost more')
    .option('--no-split', 'report a text that is too long for one request, and do not cut it')
    .option('--on-failure <keep|drop|fail>', 'what a failed text does to the rest (default: keep)')
    .option('--force', 'translate again what is already translated')
    .option(
      '--accept <patterns>',
      "keep the translations of these keys or paths, although their source changed ('*': all)",
      commaList,
    )
    .option('--report <file>', 'write totals, warnings and failures as JSON')
    .option('-q, --quiet', 'print only failures');
  addProviderFlags(command);
  addGlossaryFlags(command);
  addFormatFlags(command);
  return command;
}

/** Without the defaults, which must not hide a config file's settings. */
export function typedFlags(command: Command): OptionValues {
  return Object.fromEntries(
    Object.entries(command.opts()).filter(([name]) => command.getOptionValueSource(name) !== 'default'),
  );
}
