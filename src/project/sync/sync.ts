import { UsageError } from '../../core/errors.ts';
import { JobError, type Warning } from '../../engine/report.ts';
import { planWork, runWork, type Work } from '../jobs.ts';
import { DiskPaths } from '../listing/disk-paths.ts';
import type { Listing } from '../listing/source-files.ts';
import { stoppedReport, withRemarks } from '../reports.ts';
import type { ReplacedTranslation, SyncEstimate, SyncOptions, SyncReport } from '../types.ts';
import type { Workspace } from '../workspace.ts';
import { ProjectMemory } from './project-memory.ts';
import { SyncRun } from './sync-run.ts';
import { Updates } from './updates.ts';

const LONGEST_QUOTE = 80;

/** Brings every output up to date. */
export async function sync(workspace: Workspace, options: SyncOptions): Promise<SyncReport> {
  const { accept: _, ...runOptions } = options;
  const { listing, updates, run, work } = await prepare(workspace, options, false);
  if (listing.files.some(({ outputs, to }) => outputs.size === 0 && to.length * listing.files.length > 1)) {
    const hint = { option: 'output', text: "Give {option} a path, such as 'out/{lang}/{path}'." };
    throw new UsageError('Standard output takes one input in one language.', { hint });
  }
  let outcome: Awaited<ReturnType<typeof runWork>>;
  try {
    const failure = workspace.settings.values.onFailure === 'fail' ? run.failures[0] : undefined;
    outcome = failure ? { report: stoppedReport(failure) } : await runWork(work, workspace, runOptions);
    const [file] = listing.files;
    if (file && outcome.report.error === undefined) await run.removeOrphans(updates.contextOf(file));
  } finally {
    await run.saveLock();
  }

  const { kept, replaced, deleted } = run;
  const warnings = [...replaced.map(replacementWarning), ...listing.warnings, ...run.warnings];
  const engines = { ...outcome.report, warnings: newsAmong(outcome.report.warnings, run) };
  const report = { ...withRemarks(engines, warnings, run.failures), kept, replaced, deleted, skipped: listing.skipped };
  if (report.error !== undefined) throw new JobError(report, outcome.cause);
  return report;
}

/** What `sync` would spend. */
export async function plan(
  workspace: Workspace,
  options: Pick<SyncOptions, 'force' | 'accept'>,
): Promise<SyncEstimate> {
  const { listing, run, work } = await prepare(workspace, options, true);
  const estimate = await planWork(work, workspace, { force: options.force });
  return {
    ...estimate,
    warnings: [...listing.warnings, ...run.warnings, ...newsAmong(estimate.warnings, run)],
    failures: [...run.failures, ...estimate.failures],
    kept: run.kept,
    skipped: listing.skipped,
  };
}

async function prepare(
  workspace: Workspace,
  { force, accept, signal }: SyncOptions,
  isDryRun: boolean,
): Promise<{ listing: Listing; updates: Updates; run: SyncRun; work: Work[] }> {
  const disk = new DiskPaths();
  const listing = await workspace.list(disk);
  const store = await workspace.store();
  const memory = store && new ProjectMemory(store, isDryRun);
  const updates = await Updates.open(workspace, listing, { force, accept, memory });
  const run = new SyncRun(workspace, updates, disk, memory, await updates.keepsLock());
  const work: Work[] = [];
  for (const file of listing.files) {
    // The job reports the stop, as soon as it starts.
    if (signal?.aborted && work.length > 0) break;
    const left = await run.prepare(file);
    if (left) work.push(left);
  }
  return { listing, updates, run, work };
}

/** A file may be rewritten with nothing new to translate, as when a key is removed. */
function newsAmong(warnings: readonly Warning[], { revised }: SyncRun): Warning[] {
  return warnings.filter(({ code, file = '' }) => code !== 'nothing-to-translate' || !revised.has(file));
}

function replacementWarning({ output, language, key, translation, reason }: ReplacedTranslation): Warning {
  const quote = JSON.stringify(
    translation.length > LONGEST_QUOTE ? `${translation.slice(0, LONGEST_QUOTE)}…` : translation,
  );
  const place = { file: output, id: key, language };
  return reason === 'source-changed'
    ? {
        ...place,
        code: 'translation-replaced',
        message: `Its source changed, so a person's translation was replaced: ${quote}`,
      }
    : {
        ...place,
        code: 'translation-removed',
        message: `Its source is gone, so a person's translation was removed: ${quote}`,
      };
}
