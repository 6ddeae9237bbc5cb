import type { Command } from 'commander';

export function addGlossaryFlags(command: Command): void {
  command
    .option('-g, --glossary <file>', 'the terms to hold to: CSV, TSV, XLSX, TMX, TBX or YAML (default: looked up)')
    .option('--no-glossary', 'use no glossary');
  addReadingFlags(command);
  addMatchingFlags(command);
}

export function addReadingFlags(command: Command): Command {
  return command
    .option('--glossary-languages <tags>', 'the languages of its columns, if it has no header, such as en,es')
    .option('--glossary-encoding <name>', 'its encoding, if it declares none (default: detected)');
}

export function addMatchingFlags(command: Command): Command {
  return command
    .option('--ignore-case', 'match terms in any letter case')
    .option('--inflect', 'match plurals and other forms of terms too')
    .option('--contextual', "let a term's translation be inflected, and verify it by its stem");
}
