import { type Command, Option } from 'commander';
import { type FormatOption, settableOptions, splitList } from '../formats/option.ts';
import { optionSchemaOf } from '../formats/registry.ts';

export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function commaList(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...splitList(value)];
}

export function addFormatFlags(command: Command): void {
  command
    .optionsGroup('Formats:')
    .option('--format <name>', 'default: by the extension and the content, else plain text');
  for (const [name, option] of settableOptions(optionSchemaOf())) {
    const word = (option.setting ?? name).replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    for (const flag of flagsOf(word, option)) command.addOption(flag);
  }
  command.optionsGroup('Options:');
}

function flagsOf(word: string, option: FormatOption): Option[] {
  const { description } = option;
  if (option.type === 'boolean') {
    const flag = new Option(option.default ? `--no-${word}` : `--${word}`, description);
    return option.negated ? [flag, new Option(`--no-${word}`, option.negated)] : [flag];
  }
  if (option.type === 'choice') return [new Option(`--${word} <which>`, description).choices(option.choices)];
  const flag = new Option(`--${word} <${option.valueName}>`, description);
  return [option.type === 'text' ? flag : flag.argParser(option.type === 'list' ? commaList : repeatable)];
}
