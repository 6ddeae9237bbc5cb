import type { Delay } from '../../../engine/types.ts';
import type { Batch } from '../records/jobs.ts';
import type { Task } from '../records/tasks.ts';
import type { WorkerContext } from '../threads/worker-call.ts';

/** `signal` also fires when the job is cancelled, or when another worker takes the task. */
export interface TaskContext extends WorkerContext {
  readonly job: Batch;
  readonly task: Task;
  /** Rejects unless the task is still this worker's. It asks the store only when in doubt. */
  confirm(): Promise<void>;
  /** Shows in the batch's status what the task waits for, or that it no longer does. */
  reportDelay(delay: Delay | undefined): void;
}
