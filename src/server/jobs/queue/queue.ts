/** A task that may start. The `tasks` table holds all else about it, and is the truth. */
export interface ReadyTask {
  readonly id: number;
  readonly job: number;
  /** Within a project, lower ranks go first. A batch's tasks count up from 0, so a small batch overtakes a large one. */
  readonly rank: number;
}

/**
 * Resolves once the task is done, or was done before. It rejects if the task must be run again.
 * `signal` asks it to stop soon and hand the task back.
 */
export type TaskHandler = (id: number, signal: AbortSignal) => Promise<void>;

/**
 * Brings tasks to workers, each at least once. A task may be run twice, even at the same time: it is repeatable, and
 * only its latest run can record a result. The handler itself gives up a task that keeps failing.
 */
export interface TaskQueue {
  /** Called after tasks are committed, so that this process takes them at once. Others find them in the table. */
  announce(tasks: readonly ReadyTask[]): Promise<void>;
  /** Starts to run up to `slots` tasks at a time. */
  work(handler: TaskHandler, slots: number): Promise<void>;
  /** Takes no more, aborts those that are running, and waits for them. */
  close(): Promise<void>;
}

export interface QueueOptions {
  /** How long a silent worker keeps its tasks. */
  readonly leaseSeconds: number;
  onError(error: unknown): void;
}
