import type { OptionValues } from 'commander';
import { UsageError } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import type { Failure } from '../../engine/report.ts';
import type { Arrears } from '../../project/update/types.ts';
import { EXIT } from '../exit-status.ts';
import { counted, print, say } from '../terminal.ts';
import { withProject } from '../with-project.ts';
import { emptyReport, writeReport } from './report-file.ts';

const MOST_KEYS = 5;
const WHOLE: Readonly<Record<Arrears['state'], string>> = {
  missing: 'it is missing',
  stale: 'its source has changed, or part of it failed',
  unrecorded: 'the lock file does not say what it was made from',
};

/** Says which outputs are not up to date, and sends and writes nothing. Returns the exit status. */
export function check(words: readonly string[], typed: OptionValues): Promise<number> {
  return withProject(words, typed, async (project) => {
    if (typed.force) throw new UsageError('--check changes nothing, so it cannot go with --force. Leave one out.');
    const { arrears, unreadable, outputs: count } = await project.check();
    for (const each of arrears) print(`${each.output}: ${describe(each)}`);
    for (const { reason } of unreadable) say(`failed: ${reason}`);
    const outputs = counted(count, 'output');
    if (arrears.length > 0)
      say(`Not up to date: ${formatCount(arrears.length)} of ${outputs}. Run it without --check.`);
    else if (unreadable.length === 0 && !typed.quiet) say(`Up to date: ${outputs}.`);

    const failures = [...unreadable, ...arrears.flatMap(failuresOf)];
    if (typed.report) {
      await writeReport(typed.report, {
        ...emptyReport(),
        status: failures.length > 0 ? 'failed' : 'done',
        failures,
      });
    }
    return unreadable.length > 0 ? EXIT.usage : arrears.length > 0 ? EXIT.failed : EXIT.done;
  });
}

function describe({ state, keys }: Arrears): string {
  if (!keys) return WHOLE[state];
  const lists = Object.entries(keys).filter(([, names]) => names.length > 0);
  const quoted = (names: readonly string[]): string =>
    [...names.slice(0, MOST_KEYS).map((name) => JSON.stringify(name)), ...(names.length > MOST_KEYS ? ['…'] : [])].join(
      ', ',
    );
  return lists.map(([kind, names]) => `${formatCount(names.length)} ${kind} (${quoted(names)})`).join(', ');
}

function failuresOf({ file, language, state, keys }: Arrears): Failure[] {
  if (!keys) return [{ file, language, code: state, reason: state }];
  return Object.entries(keys).flatMap(([reason, ids]) =>
    ids.map((id: string) => ({ file, id, language, code: reason, reason })),
  );
}
