import type { Command, OptionValues } from 'commander';
import { findGlossaryFiles } from '../glossary/find-files.ts';
import type { Glossary } from '../glossary/glossary.ts';
import type { LoadOptions } from '../glossary/load.ts';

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

export function loadOptionsOf(flags: OptionValues): LoadOptions {
  const { ignoreCase, inflect, contextual, glossaryLanguages, glossaryEncoding } = flags;
  return { ignoreCase, inflect, contextual, languages: glossaryLanguages?.split(','), encoding: glossaryEncoding };
}

/** The glossary that the flags, else the usual places, name. */
export async function glossaryFromFlags(flags: OptionValues): Promise<Glossary | undefined> {
  if (flags.glossary === false) return undefined;
  const files = flags.glossary === undefined ? findGlossaryFiles() : [flags.glossary];
  if (files.length === 0) return undefined;
  const { loadGlossary } = await import('../glossary/load.ts');
  return loadGlossary(files, { ...loadOptionsOf(flags), optional: flags.glossary === undefined });
}
