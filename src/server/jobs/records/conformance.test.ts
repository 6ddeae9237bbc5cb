import { beforeEach, describe, expect, test } from 'vitest';
import { AWKWARD, databases, SCOPE } from '../../../../test/support/store.ts';
import { insertFiles, listFiles, updateFile } from './files.ts';
import { busyDestinations, deleteJobsEndedBefore, endJob, insertJob, listJobs, markCancelling } from './jobs.ts';
import { countsOf, listOutputs, raiseCount, settleOutputs } from './outputs.ts';
import { advance, completeTask, fenced, readyTasks, takeTask } from './tasks.ts';

const SPEC = { kind: 'text', destination: 'gs://out/', context: AWKWARD.join() };
const FILES = [0, 1, 2, 3, 4, 5];
const NOTHING = async () => [];
const deliver = (file, more = {}) => ({ work: { kind: 'deliver', files: [file] }, ...more });
const outputOf = (file) => ({ file, language: 'es', translated: 3e9, failed: 1, delivered: true, result: { file } });

describe.each(databases())("a batch's records in $name", ({ create, connect }) => {
  let place;
  let store;
  let db;
  let job;
  beforeEach(async () => {
    place = await create();
    store = await connect(place);
    db = store.db;
    job = await insertJob(db, { ...SCOPE, api: 'v3' }, SPEC);
    await insertFiles(
      db,
      job.id,
      FILES.map((file) => ({ uri: `gs://in/${file}`, languages: ['es'] })),
    );
  });

  test('are listed for their project alone, and go with the job', async () => {
    expect(await listJobs(db, { ...SCOPE, done: false, limit: 9 })).toEqual([job]);
    expect(await listJobs(db, { project: 'other', limit: 9 })).toEqual([]);
    expect(await busyDestinations(db)).toEqual([SPEC.destination]);
    await endJob(db, job.id, 'SUCCEEDED');
    expect([await busyDestinations(db), await deleteJobsEndedBefore(db, Date.now() + 1)]).toEqual([[], 1]);
    expect([await listFiles(db, job.id), await listOutputs(db, job.id)]).toEqual([[], []]);
  });

  test('give each output one row, and make one finish, when many workers end together', async () => {
    for (const file of await listFiles(db, job.id)) await updateFile(db, job.id, { ...file, characters: 3e9 + 1 });
    const ready = await advance(
      db,
      job.id,
      FILES.map((file) => deliver(file)),
    );
    const sequels = await Promise.all(
      ready.map(async ({ id }, file) => {
        const own = await connect(place);
        const task = await takeTask(own.db, id);
        await fenced(own, task, (locked) => settleOutputs(locked, job.id, [outputOf(file), outputOf(0)]));
        return completeTask(own, task, NOTHING);
      }),
    );
    expect(sequels.flat()).toHaveLength(1);
    const rows = await db.selectFrom('job_outputs').select('sequence').orderBy('sequence').execute();
    expect(rows.map(({ sequence }) => sequence)).toEqual([1, 2, 3, 4, 5, 6]);
    await raiseCount(db, job.id, 0, 'es', 4e9);
    const counts = { totalCharacters: 18e9 + 6, translatedCharacters: 18e9, failedCharacters: 6 };
    expect(await countsOf(db, job.id)).toMatchObject(counts);
  });

  test('free a task when its stage ends, and refuse a run that another has replaced', async () => {
    const [first, ...others] = await advance(db, job.id, [deliver(0, { stage: 'a' }), deliver(1, { after: 'a' })]);
    const [stale, current] = [await takeTask(db, first.id), await takeTask(db, first.id)];
    expect([others, current.strikes]).toEqual([[], 1]);
    await expect(completeTask(store, stale, NOTHING)).rejects.toThrow('Another worker has taken this task');
    expect(await completeTask(store, current, NOTHING)).toMatchObject([{ id: first.id + 1 }]);
  });

  test('drop the tasks that have not begun at a cancellation', async () => {
    const [begun] = await advance(db, job.id, [deliver(0), deliver(1)]);
    await takeTask(db, begun.id);
    await markCancelling(db, job.id);
    await advance(db, job.id);
    expect(await readyTasks(db)).toEqual([begun]);
  });
});
