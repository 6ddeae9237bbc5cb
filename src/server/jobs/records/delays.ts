// Why a batch's running tasks make no progress, for its status.
import { formatCount } from '../../../core/numbers.ts';
import type { Delay, Progress } from '../../../engine/types.ts';
import type { Database } from '../../../store/schema.ts';

/** What a run is waiting for: a model's download, or else its provider. */
export function delayIn({ download, delay }: Pick<Progress, 'download' | 'delay'>): Delay | undefined {
  if (!download || download.receivedBytes >= download.bytes) return delay;
  const [received, total] = [download.receivedBytes, download.bytes].map((bytes) =>
    formatCount(Math.round(bytes / 2 ** 20)),
  );
  return {
    code: 'model-download',
    message: `Downloading ${download.model}: ${received} of ${total} MB.`,
    since: Date.now(),
  };
}

export async function saveDelay(db: Database, task: number, delay: Delay | undefined): Promise<void> {
  await db.deleteFrom('task_delays').where('task_id', '=', task).execute();
  if (!delay) return;
  await db
    .insertInto('task_delays')
    .values({ task_id: task, delay: JSON.stringify(delay) })
    .execute();
}

/** What the batch has waited for longest, if it is waiting. */
export async function delayOf(db: Database, job: number): Promise<Delay | undefined> {
  const rows = await db
    .selectFrom('task_delays')
    .innerJoin('tasks', 'tasks.id', 'task_id')
    .select('delay')
    .where('job_id', '=', job)
    .where('holder', 'is not', null)
    .execute();
  return rows.map(({ delay }) => JSON.parse(delay) as Delay).sort((a, b) => a.since - b.since)[0];
}
