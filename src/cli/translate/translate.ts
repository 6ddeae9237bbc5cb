import type { OptionValues } from 'commander';
import { explainAt } from '../../core/diagnostics.ts';
import { diagnosticOf, UsageError } from '../../core/errors.ts';
import { JobError } from '../../engine/report.ts';
import type { Progress } from '../../engine/types.ts';
import { LEFT_ALONE_CODES } from '../../project/sync/refusals.ts';
import type { Project, SyncReport } from '../../project/types.ts';
import { downloadDisplay } from '../download-display.ts';
import { EXIT } from '../exit-status.ts';
import { asFlag } from '../spelling.ts';
import { say } from '../terminal.ts';
import { withProject } from '../with-project.ts';
import { delayNotes } from './delay-notes.ts';
import { progressBar } from './progress-bar.ts';
import { emptyReport, writeReport } from './report-file.ts';
import { summarise } from './summary.ts';

/** Returns the exit status. */
export async function translate(words: readonly string[], flags: OptionValues): Promise<number> {
  const checkOnly = ['json', 'github', 'strict'].find((name) => flags[name]);
  if (checkOnly) throw new UsageError(`--${checkOnly} goes with --check. For a run's figures as JSON, use --report.`);
  const interruption = new AbortController();
  let report: SyncReport;
  try {
    report = await withProject(words, flags, (project) => sync(project, flags, interruption));
  } catch (error) {
    const stoppedBy = diagnosticOf(error);
    const failed = { ...emptyReport(), status: 'failed', error: explainAt(stoppedBy, asFlag), stoppedBy };
    if (flags.report) await writeReport(flags.report, failed, { onlyOverReport: true });
    throw error;
  }
  for (const line of summarise(report, flags)) say(line);
  if (flags.report) await writeReport(flags.report, report);
  return interruption.signal.aborted ? EXIT.interrupted : statusOf(report);
}

async function sync(project: Project, flags: OptionValues, interruption: AbortController): Promise<SyncReport> {
  const bar = process.stderr.isTTY && !flags.quiet ? progressBar(process.stderr) : undefined;
  const update = bar?.update ?? delayNotes(say);
  const downloads = downloadDisplay(process.stderr);
  const show = (progress: Progress): void =>
    progress.download ? downloads.update(progress.download) : update(progress);
  // A second signal finds no listener, and ends the process at once.
  const interrupt = (): void => interruption.abort();
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    return await project.sync({
      force: flags.force,
      accept: flags.accept,
      signal: interruption.signal,
      onProgress: flags.quiet ? undefined : show,
    });
  } catch (error) {
    if (error instanceof JobError) return error.report as SyncReport;
    throw error;
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    bar?.clear();
  }
}

export function statusOf({
  status,
  totals,
  failures,
  kept,
}: Pick<SyncReport, 'status' | 'totals' | 'failures' | 'kept'>): number {
  const isLeftAlone = failures.some(({ code }) => LEFT_ALONE_CODES.includes(code));
  const noUsableInput = totals.files + kept.files + kept.translations === 0 && failures.length > 0 && !isLeftAlone;
  return noUsableInput ? EXIT.usage : EXIT[status];
}
