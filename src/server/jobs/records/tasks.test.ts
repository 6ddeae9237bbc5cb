import { afterEach, beforeEach, expect, it } from 'vitest';
import { openSqlite } from '../../../store/sqlite.ts';
import { translationTasks } from '../tasks/divide.ts';
import { insertJob, markCancelling } from './jobs.ts';
import { advance, completeTask, fenced, leaveTask, raiseProgress, readyTasks, takeTask } from './tasks.ts';

let store;
let job;
const nothing = async () => [];
const fileOf = (characters, position) => ({ position, characters, languages: ['es'] });
const start = (...sizes) => advance(store.db, job.id, translationTasks(sizes.map(fileOf), 100));
const take = ({ id }) => takeTask(store.db, id);

beforeEach(async () => {
  store = await openSqlite('');
  job = await insertJob(
    store.db,
    { project: 'p', location: 'l', api: 'v3' },
    { kind: 'text', targets: [], destination: 'gs://out/' },
  );
});
afterEach(() => store.close());

it('groups small files, delivers a large one after its slices, and finishes last', async () => {
  const done = [];
  for (const ready = await start(60, 60, 250, 10); ready.length > 0; ) {
    const task = await take(ready.shift());
    done.push(task.work);
    ready.push(...(await completeTask(store, task, nothing)));
  }
  expect(done).toEqual([
    { kind: 'deliver', files: [0, 1] },
    { kind: 'deliver', files: [3] },
    ...[0, 1, 2].map((index) => ({ kind: 'slice', file: 2, index, count: 3 })),
    { kind: 'deliver', files: [2] },
    { kind: 'finish' },
  ]);
});

it('lets only the latest run of a task record anything', async () => {
  const [ready] = await start(10);
  const [stale, latest] = [await take(ready), await take(ready)];
  await expect(fenced(store, stale, nothing)).rejects.toThrow('Another worker');
  await expect(completeTask(store, stale, nothing)).rejects.toThrow('Another worker');
  expect(await completeTask(store, latest, nothing)).toHaveLength(1);
  expect(await take(ready)).toBeUndefined();
});

it('counts a strike for each run that neither advances nor is handed back', async () => {
  const [ready] = await start(10);
  await take(ready);
  await leaveTask(store.db, await take(ready));
  const third = await take(ready);
  expect(third.strikes).toBe(1);
  await raiseProgress(store.db, third, 5);
  const fourth = await take(ready);
  await raiseProgress(store.db, fourth, 5);
  expect([fourth.strikes, (await take(ready)).strikes]).toEqual([1, 2]);
});

it('drops the tasks of a cancelled job, and finishes once the running one has ended', async () => {
  const [first] = await start(100, 100, 300);
  const running = await take(first);
  await markCancelling(store.db, job.id);
  expect(await advance(store.db, job.id)).toEqual([]);
  expect(await readyTasks(store.db)).toEqual([first]);
  const [finish] = await completeTask(store, running, nothing);
  expect((await take(finish)).work).toEqual({ kind: 'finish' });
});
