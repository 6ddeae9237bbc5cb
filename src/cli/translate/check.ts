import type { OptionValues } from 'commander';
import { cached } from '../../core/collections.ts';
import { explain, formatPlace } from '../../core/diagnostics.ts';
import { UsageError } from '../../core/errors.ts';
import { formatCount } from '../../core/numbers.ts';
import type { Failure, Report, Warning } from '../../engine/report.ts';
import { OUT_OF_DATE_CODES } from '../../project/check/problems.ts';
import type { CheckResult, Problem } from '../../project/types.ts';
import { EXIT } from '../exit-status.ts';
import { asFlag } from '../spelling.ts';
import { counted, print, printJson, say } from '../terminal.ts';
import { withProject } from '../with-project.ts';
import { annotation } from './annotations.ts';
import { emptyReport, writeReport } from './report-file.ts';

const MOST_KEYS = 5;

/** Says what is wrong with the outputs, and sends and writes nothing. Returns the exit status. */
export async function check(words: readonly string[], flags: OptionValues): Promise<number> {
  const change = flags.force ? '--force' : flags.accept && '--accept';
  if (change) throw new UsageError(`--check changes nothing, so it cannot go with ${change}. Leave one out.`);
  const result = await withProject(words, flags, (project) => project.check());
  const shown = result.problems.filter(({ severity }) => severity === 'error' || !flags.quiet);

  if (flags.json) printJson(result);
  else for (const line of flags.github ? shown.map(annotation) : linesOf(shown)) print(line);
  if (!result.ok || !flags.quiet) say(verdictOn(result));
  if (flags.report) await writeReport(flags.report, reportOf(result));
  const hasUnreadableSource = result.problems.some(({ language }) => language === undefined);
  return hasUnreadableSource ? EXIT.usage : result.ok ? EXIT.done : EXIT.failed;
}

function isOutOfDate({ code }: Problem): boolean {
  return OUT_OF_DATE_CODES.includes(code);
}

/** One line for all the texts of an output that a sync would mend or that wait for a review, and one for each other problem. */
function linesOf(problems: readonly Problem[]): string[] {
  const keys = new Map<string, Map<string, string[]>>();
  const lines: string[] = [];
  for (const problem of problems) {
    const { file, key, code, severity } = problem;
    const text = explain(problem, asFlag);
    if (key !== undefined && (isOutOfDate(problem) || code === 'unreviewed'))
      cached(
        cached(keys, file, () => new Map()),
        code,
        () => [],
      ).push(key);
    else if (isOutOfDate(problem))
      lines.push(`${file}: ${text.replace(/^./, (first) => first.toLowerCase()).replace(/\.$/, '')}`);
    else
      lines.push(`${formatPlace(problem)}: ${severity}: ${key === undefined ? '' : `${JSON.stringify(key)}: `}${text}`);
  }
  const summaries = Array.from(keys, ([file, byCode]) => {
    const lists = Array.from(byCode, ([code, names]) => {
      const quoted = names.slice(0, MOST_KEYS).map((name) => JSON.stringify(name));
      return `${formatCount(names.length)} ${code} (${quoted.join(', ')}${names.length > MOST_KEYS ? ', …' : ''})`;
    });
    return `${file}: ${lists.join(', ')}`;
  });
  return [...summaries, ...lines];
}

function verdictOn({ ok, outputs, problems }: CheckResult): string {
  const errors = problems.filter(({ severity }) => severity === 'error');
  const outdated = new Set(errors.filter(isOutOfDate).map(({ file, language }) => `${file}\0${language}`)).size;
  const others = errors.filter((problem) => !isOutOfDate(problem)).length;
  const sentences = [
    ok && `Up to date: ${counted(outputs, 'output')}.`,
    outdated > 0 &&
      `Not up to date: ${formatCount(outdated)} of ${counted(Math.max(outputs, outdated), 'output')}. Run it without --check.`,
    others > 0 && `${counted(others, 'error')} to mend by hand.`,
    problems.length > errors.length && `${counted(problems.length - errors.length, 'warning')}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

function reportOf({ ok, problems }: CheckResult): Report {
  const [failures, warnings]: [Failure[], Warning[]] = [[], []];
  for (const problem of problems) {
    const { input: file, key: id, language, code, message, hint } = problem;
    if (problem.severity === 'warning') warnings.push({ file, id, language, code, message, hint });
    else
      failures.push({
        file,
        id,
        language,
        code,
        reason: isOutOfDate(problem) ? code : `${formatPlace(problem)}: ${message}`,
        hint,
      });
  }
  return { ...emptyReport(), status: ok ? 'done' : 'failed', failures, warnings };
}
