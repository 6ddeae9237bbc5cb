import { sleep } from '../../../core/async.ts';
import { COLUMNS } from '../output-names.ts';
import { listFiles } from '../records/files.ts';
import { countSettled, listOutputs } from '../records/outputs.ts';
import { formatRow } from '../tsv/rows.ts';
import type { TaskContext } from './context.ts';

const LEASE_MS = 10_000;
const RETRY_MS = 100;

/**
 * Writes `index.csv` from the store, whole, so that it only ever grows. A lease keeps writers apart, and each looks
 * again after it has written, which mends the file even if it woke long after its lease ran out.
 */
export class IndexFile {
  readonly #context: TaskContext;
  #rowsWritten = 0;

  constructor(context: TaskContext) {
    this.#context = context;
  }

  /** Returns false if another writer is at work, who will then add what is new. */
  async refresh(): Promise<boolean> {
    const { store, job } = this.#context;
    const thisJob = store.db.updateTable('jobs').where('id', '=', job.id);
    let overran = false;
    while ((await countSettled(store.db, job.id)) > this.#rowsWritten) {
      const lease = Date.now() + LEASE_MS;
      const taken = await thisJob
        .set({ index_lease: lease })
        .where('index_lease', '<', Date.now())
        .executeTakeFirstOrThrow();
      if (!taken.numUpdatedRows) {
        if (!overran) return false;
        // Its own late write may have replaced the other writer's last one.
        await sleep(RETRY_MS);
        continue;
      }
      try {
        await this.#write();
      } finally {
        const freed = await thisJob.set({ index_lease: 0 }).where('index_lease', '=', lease).executeTakeFirstOrThrow();
        overran = !freed.numUpdatedRows;
      }
    }
    return true;
  }

  /** Does not return until the file has every row. */
  async complete(): Promise<void> {
    while (!(await this.refresh())) await sleep(RETRY_MS, this.#context.signal);
  }

  async #write(): Promise<void> {
    const { store, buckets, job } = this.#context;
    const files = await listFiles(store.db, job.id);
    const codes = new Map(job.spec.targets.map(({ tag, code }) => [tag, code]));
    const rows = (await listOutputs(store.db, job.id)).flatMap(({ file, language, result }) => {
      if (!result) return [];
      const cells = [files[file]?.uri, codes.get(language), ...COLUMNS.map((column) => result.files[column])];
      return formatRow(cells, ',');
    });
    const output = buckets.output(`${job.spec.destination}index.csv`);
    await output.write(Buffer.from(rows.join('')));
    await output.commit();
    this.#rowsWritten = rows.length;
  }
}
