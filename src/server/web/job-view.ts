import { sum } from '../../core/collections.ts';
import { type Amounts, totalsByProvider } from '../../store/ledger.ts';
import type { Database } from '../../store/schema.ts';
import { delayOf } from '../jobs/records/delays.ts';
import type { JobState } from '../jobs/records/jobs.ts';
import {
  type AttemptedFile,
  type AttemptedOutput,
  type Attempts,
  isUnfinished,
  outstandingOutputs,
} from './attempts.ts';
import { fileNameOf, shownName, withoutFolders } from './storage.ts';
import type { FileView, JobDetails, JobSummary, OutputView } from './types.ts';

export function summaryOf(attempts: Attempts): JobSummary {
  const { first, last, files } = attempts;
  const outputs = files.flatMap((file) => file.outputs);
  const state = stateOf(attempts);
  return {
    name: first.name,
    state,
    error: state === 'SUCCEEDED' ? undefined : last.error && withoutFolders(last.error.message),
    createdAt: first.createdAt,
    endedAt: last.endedAt,
    cursor: first.id,
    source: first.spec.source,
    targets: first.spec.targets.map(({ tag }) => tag),
    fileCount: files.length,
    firstFile: fileNameOf(files[0]?.latest.uri ?? ''),
    characters: {
      total: sum(outputs, ({ file }) => file.characters ?? 0),
      translated: sum(outputs, ({ translated }) => translated),
      failed: sum(outputs, ({ failed, job }) => (job === last || last.endedAt ? failed : 0)),
    },
    unfinished: last.endedAt ? files.flatMap(outstandingOutputs).length : 0,
  };
}

/** As for a batch, the job has succeeded if any of it has. It is the last attempt that is running or was cancelled. */
function stateOf({ first, last, files }: Attempts): JobState {
  const hasDelivered = files.some(({ outputs }) => outputs.some(({ delivered }) => delivered));
  if (!last.endedAt || !hasDelivered) return last.state;
  const isComplete = files.flatMap(outstandingOutputs).length === 0;
  return isComplete || (last !== first && last.state === 'FAILED') ? 'SUCCEEDED' : last.state;
}

export async function detailsOf(db: Database, attempts: Attempts): Promise<JobDetails> {
  const { last, files } = attempts;
  // Files that failed give their own reasons, which the batch's error only repeats.
  const isExplained = files.flatMap(outstandingOutputs).every(({ job, result }) => job === last && result);
  return {
    ...summaryOf(attempts),
    files: files.map(fileView),
    delay: await delayOf(db, last.id),
    maxCost: last.spec.maxCost,
    spent: await spendingOver(db, attempts),
    stoppedBy: last.state === 'FAILED' && !isExplained ? withoutFolders(last.error?.message ?? '') : undefined,
  };
}

async function spendingOver(db: Database, { all, files }: Attempts): Promise<JobDetails['spent']> {
  const rows = (await Promise.all(all.map(({ name }) => totalsByProvider(db, { job: name })))).flat();
  const total = (measure: keyof Amounts): number => sum(rows, (row) => row[measure]);
  // A retry reuses what an earlier attempt bought, which saves the job nothing.
  const unbought = sum(files, ({ outputs }) => sum(outputs, ({ translated }) => translated)) - total('bought');
  return {
    characters: Math.round(total('characters')),
    reused: Math.max(0, Math.min(total('reused'), unbought)),
    cost: total('unpriced') > 0 ? null : total('cost'),
  };
}

function fileView({
  original: { position, dropped = false },
  latest: { uri, characters },
  outputs,
}: AttemptedFile): FileView {
  return {
    position,
    name: shownName(uri),
    characters,
    dropped,
    unfinished: outputs.some(isUnfinished),
    outputs: outputs.map(outputView),
  };
}

function outputView({ language, translated, abandoned, delivered, result }: AttemptedOutput): OutputView {
  const failures = result?.failures.map(({ id, reason }) => ({ id, reason: withoutFolders(reason) })) ?? [];
  return { language, translated, reached: translated + abandoned, delivered, settled: result !== undefined, failures };
}
