import type { OptionValues } from 'commander';
import { explain } from '../core/diagnostics.ts';
import { formatCount } from '../core/numbers.ts';
import type { LanguageStatus } from '../project/types.ts';
import { EXIT } from './exit-status.ts';
import { asFlag } from './spelling.ts';
import { print, printJson, say, table } from './terminal.ts';
import { withProjectFiles } from './with-project.ts';

const HEADINGS = ['Language', 'Texts', 'Translated', 'By machine', 'Stale', 'Missing', 'Broken'];

/** Returns the exit status. */
export async function showStatus(flags: OptionValues): Promise<number> {
  const status = await withProjectFiles(flags, (project) => project.status());
  if (flags.json) printJson(status);
  else
    print(
      table([HEADINGS, ...Object.entries(status.languages).map(([language, figures]) => rowOf(language, figures))]),
    );
  for (const problem of status.unreadable) say(`failed: ${problem.file}: ${explain(problem, asFlag)}`);
  return status.unreadable.length > 0 ? EXIT.usage : EXIT.done;
}

function rowOf(language: string, { total, translated, machine, stale, missing, broken }: LanguageStatus): string[] {
  // Rounded down, so that 100% means all.
  const share = (count: number): string =>
    count === 0 ? '-' : `${formatCount(count)} (${Math.floor((100 * count) / total) || '<1'}%)`;
  return [language, formatCount(total), ...[translated, machine, stale, missing, broken].map(share)];
}
