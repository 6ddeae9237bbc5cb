import { expect, onTestFinished, test } from 'vitest';
import { folder } from '../../../../test/support/command.ts';
import { StorageError } from '../../../files/storage-error.ts';
import { resolveInputs } from '../inputs.ts';
import { parseLimits } from '../limits.ts';
import { insertFiles } from '../records/files.ts';
import { insertJob } from '../records/jobs.ts';
import { listOutputs } from '../records/outputs.ts';
import { advance, takeTask } from '../records/tasks.ts';
import { openThreadServices } from '../thread-services.ts';
import { deliver } from './deliver.ts';

test('a bucket that fails in the midst of a read has the task repeated, and does not fail the file', async () => {
  const root = folder({ 'in/a.txt': 'Hello', 'out/.keep': '' });
  const options = {
    translator: { provider: 'pseudo', home: folder(), env: {} },
    buckets: root,
    limits: parseLimits([]),
  };
  const services = await openThreadServices(options, () => {});
  onTestFinished(() => services.close());
  const { store, buckets, limits } = services;
  const spec = { kind: 'text', source: 'en', targets: [{ tag: 'de', code: 'de' }], destination: 'gs://out/a/' };
  const job = await insertJob(store.db, { project: 'demo', location: 'here', api: 'v3' }, spec);
  await insertFiles(store.db, job.id, await resolveInputs(buckets, limits, spec, [{ uri: 'gs://in/a.txt' }]));
  const [{ id }] = await advance(store.db, job.id, [{ work: { kind: 'deliver', files: [0] } }]);
  const context = {
    ...services,
    job,
    task: await takeTask(store.db, id),
    signal: new AbortController().signal,
    reportDelay() {},
  };

  const outage = new StorageError('gs://in/a.txt', 'unavailable', 'the bucket does not answer.');
  const fail = () => {
    throw outage;
  };
  const input = async (uri) => ({ ...(await buckets.input(uri)), bytes: fail, chunks: fail });
  await expect(deliver({ ...context, buckets: { ...buckets, input } }, [0])).rejects.toBe(outage);
  await deliver(context, [0]);
  expect(await listOutputs(store.db, job.id)).toMatchObject([{ delivered: true, failed: 0 }]);
});
