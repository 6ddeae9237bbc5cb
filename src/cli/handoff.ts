import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import type { OptionValues } from 'commander';
import { UsageError } from '../core/errors.ts';
import { formatCount } from '../core/numbers.ts';
import { fileOutput } from '../files/file-output.ts';
import { fileInput } from '../formats/kit/input.ts';
import type { HandoffFormat } from '../project/types.ts';
import { EXIT } from './exit-status.ts';
import { counted, printJson, say } from './terminal.ts';
import { remarks } from './translate/summary.ts';
import { withProjectFiles } from './with-project.ts';

export async function exportFile({ output: path, xliff, only, force, ...flags }: OptionValues): Promise<void> {
  const format = formatOf(path, xliff);
  // The file may be one that a translator has sent back.
  if (!force && existsSync(path)) {
    const hint = { option: 'force', text: 'Choose another name, or write over it with {option}.' };
    throw new UsageError(`${path} exists, and may hold a translator's work.`, { code: 'output-collision', hint });
  }
  const { bytes, units } = await withProjectFiles(flags, (project) => project.export({ format, only }), flags.file);
  const output = fileOutput(path);
  await output.write(bytes);
  await output.commit();
  say(`Exported ${counted(units, 'segment')} to ${path}.`);
}

function formatOf(path: string, version = '1.2'): HandoffFormat {
  const extension = extname(path).toLowerCase();
  if (extension === '.xlsx') return 'xlsx';
  if (extension === '.xlf' || extension === '.xliff') return version === '2.1' ? 'xliff-2.1' : 'xliff-1.2';
  throw new UsageError(`${path} names no format for a translator. End it in .xlf, .xliff or .xlsx.`);
}

/** Returns the exit status. */
export async function importFile(path: string, { scope, json, ...flags }: OptionValues): Promise<number> {
  const input = await fileInput(path);
  const report = await withProjectFiles(flags, (project) => project.import(input, { scope }));
  const { approved, withdrawn, unchanged, refused, warnings } = report;
  if (json) {
    printJson(report);
  } else {
    const others = Object.entries({ withdrawn, unchanged, refused: refused.length }).filter(([, count]) => count > 0);
    const rest = others.map(([what, count]) => `, ${formatCount(count)} ${what}`).join('');
    say(
      `${counted(approved, 'translation')} approved${rest}.${approved + withdrawn > 0 ? ' The next run writes the files.' : ''}`,
    );
    for (const failure of refused) for (const line of remarks({ warnings: [], failures: [failure] }, {})) say(line);
    for (const warning of warnings) for (const line of remarks({ warnings: [warning], failures: [] }, {})) say(line);
  }
  return refused.length > 0 ? EXIT.partial : EXIT.done;
}
