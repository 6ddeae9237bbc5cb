import { realpath } from 'node:fs/promises';
import { extname } from 'node:path';
import type { OptionValues } from 'commander';
import { type Diagnostic, explain } from '../core/diagnostics.ts';
import { UsageError } from '../core/errors.ts';
import { parseLanguage } from '../core/language.ts';
import { formatCount } from '../core/numbers.ts';
import { auditTranslation } from '../engine/audit/audit.ts';
import { fileOutput } from '../files/file-output.ts';
import { fileInput } from '../formats/kit/input.ts';
import { checkTermbase, type GlossaryCheck } from '../glossary/check.ts';
import { warningsOf } from '../glossary/entry.ts';
import { findGlossaryFiles } from '../glossary/find-files.ts';
import { loadTermbase } from '../glossary/load.ts';
import { convertTermbase } from '../glossary/write/convert.ts';
import { glossaryOf, glossaryOptionsOf } from '../project/config/glossary.ts';
import { EXIT } from './exit-status.ts';
import { loadSettings } from './settings.ts';
import { asFlag } from './spelling.ts';
import { counted, print, printJson, say } from './terminal.ts';

const NONE_FOUND = 'There is no glossary here or in your config folder.';

export async function check(named: readonly string[], typed: OptionValues): Promise<void> {
  const flags = named.length > 0 ? typed : (await loadSettings(typed)).values;
  const files = named.length > 0 ? named : flags.glossary ? [flags.glossary] : findGlossaryFiles();
  if (files.length === 0) throw new UsageError(`${NONE_FOUND} Name the file to check.`);
  const [from, to] = [typed.from && parseLanguage(typed.from), typed.to?.split(',').map(parseLanguage)];
  const checks: GlossaryCheck[] = [];
  for (const file of files) checks.push(checkTermbase(await loadTermbase(file, glossaryOptionsOf(flags)), from, to));

  if (typed.json) printJson(checks.map(jsonOf));
  else checks.forEach(printCheck);
  if (checks.some(({ conflicts }) => conflicts.length > 0)) process.exitCode = EXIT.failed;
}

function textOf(diagnostic: Diagnostic): string {
  return explain(diagnostic, asFlag);
}

function jsonOf({ warnings, conflicts, ...figures }: GlossaryCheck): object {
  const diagnostics = [...warnings, ...conflicts];
  return { ...figures, warnings: warnings.map(textOf), conflicts: conflicts.map(textOf), diagnostics };
}

function printCheck({ file, entries, bytes, directions, warnings, conflicts }: GlossaryCheck): void {
  print(`${file}: ${formatCount(entries)} ${entries === 1 ? 'entry' : 'entries'}, ${counted(bytes, 'byte')} of terms`);
  for (const { from, to, terms } of directions) print(`  ${from} → ${to}: ${counted(terms, 'term')}`);
  for (const warning of warnings) print(`warning: ${textOf(warning)}`);
  for (const conflict of conflicts) print(`conflict: ${textOf(conflict)}`);
}

export async function convert(file: string, path: string | undefined, flags: OptionValues): Promise<void> {
  const form = flags.format ?? extname(path ?? '').slice(1);
  if (!form) throw new UsageError('Name an output such as terms.csv, or give its form with --format.');
  const termbase = await loadTermbase(file, glossaryOptionsOf(flags));
  if (path && (await realpath(path).catch(() => path)) === (await realpath(file))) {
    throw new UsageError(`The output would replace the input ${file}. Give it another name.`);
  }
  const from = flags.from && parseLanguage(flags.from);
  const { bytes, warnings } = convertTermbase(termbase, form, from);
  const { conflicts } = checkTermbase(termbase, from);
  for (const warning of [...warningsOf(termbase), ...conflicts, ...warnings]) say(`warning: ${textOf(warning)}`);
  if (!path) return void process.stdout.write(bytes);
  const output = fileOutput(path);
  try {
    await output.write(bytes);
    await output.commit();
  } finally {
    await output.discard();
  }
}

export async function audit(source: string, translation: string | undefined, typed: OptionValues): Promise<void> {
  const { values: flags } = await loadSettings(typed);
  const glossary = await glossaryOf(flags);
  if (!glossary) throw new UsageError(`${NONE_FOUND} Name one with --glossary.`);
  const result = await auditTranslation(
    await fileInput(source),
    translation ? await fileInput(translation) : undefined,
    {
      glossary,
      from: flags.from,
      to: typed.to,
      format: typed.format,
    },
  );
  if (result.violations.length > 0) process.exitCode = EXIT.failed;
  if (typed.json) return printJson(result);

  const { file, texts, terms, violations, glossary: figures, warnings } = result;
  for (const warning of warnings) say(`warning: ${warning}`);
  for (const { id, term, expected } of violations) print(`${file}, ${id}: "${term}" should be "${expected}".`);
  for (const { term, found, count } of figures.nearMisses) {
    print(`near miss: "${found}" differs from the entry "${term}" only by case (${counted(count, 'time')}).`);
  }
  print(`${formatCount(terms - violations.length)} of ${counted(terms, 'term')} held, in ${counted(texts, 'text')}.`);
  print(
    `Entries: ${formatCount(figures.loaded)} loaded, ${formatCount(figures.matched)} matched, ${formatCount(figures.unused)} unused.`,
  );
}
