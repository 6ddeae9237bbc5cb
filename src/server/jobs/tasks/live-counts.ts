import { sum } from '../../../core/collections.ts';
import type { JobFile } from '../records/files.ts';
import { raiseCount } from '../records/outputs.ts';
import { fenced, raiseProgress } from '../records/tasks.ts';
import type { TaskContext } from './context.ts';

/** Gathers progress between pulses, so that the store is written to only a few times a second. */
export class LiveCounts {
  readonly #context: TaskContext;
  readonly #settledBefore: number;
  readonly #counts = new Map<string, { file: number; language: string; done: number; saved: number }>();

  constructor(context: TaskContext, settledBefore: number) {
    this.#context = context;
    this.#settledBefore = settledBefore;
  }

  raise(file: JobFile, language: string, done: number): void {
    const key = `${file.position} ${language}`;
    const count = this.#counts.get(key) ?? { file: file.position, language, done: 0, saved: 0 };
    count.done = Math.max(count.done, Math.min(done, file.characters ?? 0));
    this.#counts.set(key, count);
  }

  async save(): Promise<void> {
    const { store, job, task } = this.#context;
    const changed = [...this.#counts.values()].filter(({ done, saved }) => done > saved);
    if (changed.length === 0) return;
    await fenced(store, task, async (db) => {
      for (const count of changed) {
        count.saved = count.done;
        await raiseCount(db, job.id, count.file, count.language, count.saved);
      }
      await raiseProgress(db, task, this.#settledBefore + sum(this.#counts.values(), ({ saved }) => saved));
    });
  }
}
