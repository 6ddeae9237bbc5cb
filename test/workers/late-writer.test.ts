// A worker that is paused between its last look at the store and its write, played step by step.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { openBuckets } from '../../src/buckets/buckets.ts';
import { nameOutputs } from '../../src/server/jobs/output-names.ts';
import { insertFiles, listFiles } from '../../src/server/jobs/records/files.ts';
import { insertJob } from '../../src/server/jobs/records/jobs.ts';
import { countSettled, settleOutputs } from '../../src/server/jobs/records/outputs.ts';
import { advance, completeTask, takeTask } from '../../src/server/jobs/records/tasks.ts';
import { Delivery } from '../../src/server/jobs/tasks/delivery.ts';
import { IndexFile } from '../../src/server/jobs/tasks/index-file.ts';
import { openPostgres } from '../../src/store/postgres/open.ts';
import { folder } from '../support/command.ts';
import { startPostgres } from '../support/postgres.ts';

let postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres.close());

/** A batch of two files, whose one task is taken. `meanwhile` runs just before that worker's first file appears. */
async function pausedWorker(meanwhile) {
  const store = await openPostgres(await postgres.createDatabase());
  onTestFinished(() => store.close());
  const root = folder({ 'out/.keep': '' });
  const buckets = openBuckets({ folder: root });
  const spec = { kind: 'text', destination: 'gs://out/all/', targets: [{ tag: 'ru', code: 'ru' }] };
  const job = await insertJob(store.db, { project: 'demo', location: 'here', api: 'v3' }, spec);
  const inputs = ['gs://in/a', 'gs://in/b'].map((uri) => ({ uri, extension: '', languages: ['ru'] }));
  await insertFiles(
    store.db,
    job.id,
    nameOutputs('text', inputs).map((names, at) => ({ ...inputs[at], names })),
  );
  const [{ id }] = await advance(store.db, job.id, [{ work: { kind: 'deliver', files: [0, 1] } }]);
  const awake = { store, buckets, job, task: await takeTask(store.db, id), signal: new AbortController().signal };

  const pauses = [meanwhile];
  function output(uri) {
    const real = buckets.output(uri);
    return { ...real, commit: () => Promise.resolve(pauses.pop()?.(awake)).then(real.commit) };
  }
  return { context: { ...awake, buckets: { ...buckets, output } }, destination: join(root, 'out/all') };
}

function settle({ store, job }, file) {
  const result = { files: {}, failures: [] };
  return settleOutputs(store.db, job.id, [{ file, language: 'ru', translated: 1, failed: 0, delivered: true, result }]);
}

test('it records nothing, and takes back a file that the index does not list', async () => {
  const { context, destination } = await pausedWorker(async ({ store, task }) => {
    await completeTask(store, await takeTask(store.db, task.id), async () => []);
  });
  const delivery = new Delivery(context, (await listFiles(context.store.db, context.job.id))[0]);
  for (const output of delivery.pendingOutputs) output.fail('It timed out.');
  await expect(delivery.publishIfReady()).rejects.toThrow('Another worker has taken this task');
  expect([readdirSync(destination), await countSettled(context.store.db, context.job.id)]).toEqual([[], 0]);
});

test('it mends the index that it has set back, even while another holds the turn', async () => {
  const { context, destination } = await pausedWorker(async (other) => {
    const setLease = (until) => other.store.db.updateTable('jobs').set({ index_lease: until }).execute();
    await setLease(0);
    await settle(other, 1);
    await new IndexFile(other).complete();
    await setLease(Date.now() + 500);
  });
  await settle(context, 0);
  await new IndexFile(context).refresh();
  expect(readFileSync(join(destination, 'index.csv'), 'utf8').match(/^gs:\/\/in\/\w/gm)).toEqual([
    'gs://in/a',
    'gs://in/b',
  ]);
});
