import type { OptionValues } from 'commander';
import { messageOf, UsageError } from '../../core/errors.ts';
import { JobError, type Report } from '../../engine/report.ts';
import { memoryOutput } from '../../engine/sources/file.ts';
import type { DocumentJob, Output } from '../../engine/types.ts';
import { EXIT } from '../exit-status.ts';
import { say } from '../terminal.ts';
import { type Assignment, withAssignment } from './assignment.ts';
import { progressBar } from './progress-bar.ts';
import { emptyReport, writeReport } from './report-file.ts';
import { summarise } from './summary.ts';
import { keptLine, outstanding, placesOf } from './updating.ts';

/** Returns the exit status. */
export async function translate(words: readonly string[], typed: OptionValues): Promise<number> {
  const interruption = new AbortController();
  let report: Report;
  try {
    report = await withAssignment(words, typed, (assignment) => run(assignment, interruption));
  } catch (error) {
    if (typed.report) await writeReport(typed.report, emptyReport(messageOf(error)), { onlyOverReport: true });
    throw error;
  }
  for (const line of summarise(report, typed)) say(line);
  if (typed.report) await writeReport(typed.report, report);
  return interruption.signal.aborted ? EXIT.interrupted : statusOf(report);
}

async function run(assignment: Assignment, interruption: AbortController): Promise<Report> {
  const { translator, options, updater, flags, warnings } = assignment;
  const documents = await withOutputs(assignment);
  const bar = process.stderr.isTTY && !flags.quiet ? progressBar(process.stderr) : undefined;
  // A second signal finds no listener, and ends the process at once.
  const interrupt = (): void => interruption.abort();
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    const report = await translator
      .translateDocuments(documents, { ...options, signal: interruption.signal, onProgress: bar?.update })
      .catch((error: unknown) => (error instanceof JobError ? error.report : Promise.reject(error)));
    bar?.clear();
    const kept = keptLine(updater.kept);
    if (kept && !flags.quiet) say(kept);
    const unsaved = await updater.save(report).then(
      () => [],
      (error: unknown) => [
        {
          code: 'lock-not-saved',
          message: `${messageOf(error)} Without it, the next run cannot tell which translations are stale.`,
        },
      ],
    );
    return { ...report, warnings: [...unsaved, ...warnings, ...report.warnings] };
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    bar?.clear();
  }
}

async function withOutputs({ documents, buckets, updater }: Assignment): Promise<DocumentJob[]> {
  if (documents.some(({ paths, to }) => paths.size === 0 && (to.length > 1 || documents.length > 1))) {
    throw new UsageError("Standard output takes one input in one language. Add -o, as in -o 'out/{lang}/{path}'.");
  }
  return (await outstanding(documents, updater)).map((document) => ({
    ...document,
    output(language) {
      const path = document.paths.get(language);
      return path === undefined ? standardOutput() : placesOf(buckets).write(path);
    },
  }));
}

function standardOutput(): Output {
  return memoryOutput('standard output', async (bytes) => {
    if (process.stdout.isTTY && bytes.includes(0)) {
      throw new UsageError('Its translation is not text, and would garble the terminal. Name a file with -o.');
    }
    await new Promise((written) => process.stdout.write(bytes, written));
  });
}

export function statusOf({ status, totals, failures }: Pick<Report, 'status' | 'totals' | 'failures'>): number {
  const noUsableInput = totals.files === 0 && failures.length > 0;
  return noUsableInput ? EXIT.usage : EXIT[status];
}
