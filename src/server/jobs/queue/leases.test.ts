import { describe, expect, test } from 'vitest';
import { databases } from '../../../../test/support/store.ts';
import { Leases } from './leases.ts';

describe.each(databases())('leases in $name', ({ create, connect }) => {
  /** One batch of one task for each project named, in this order. */
  async function queued(projects) {
    const store = await connect(await create());
    const projectOf = new Map();
    for (const [index, project] of projects.entries()) {
      const job = {
        name: `job-${index}`,
        project,
        location: 'here',
        api: 'v3',
        spec: '{}',
        state: 'RUNNING',
        created_at: 0,
      };
      const { id } = await store.db.insertInto('jobs').values(job).returning('id').executeTakeFirstOrThrow();
      await store.db.insertInto('tasks').values({ job_id: id, rank: 0, work: '{}' }).execute();
      projectOf.set(id, project);
    }
    return { store, projectOf };
  }

  test('go to the project with the fewest tasks running, whichever worker runs them', async () => {
    const { store, projectOf } = await queued([...'aaaaabbc']);
    const turns = [];
    for (let count = 0; count < 8; count++) turns.push(projectOf.get((await new Leases(store, 60_000).take([])).job));
    expect([turns.slice(0, 3).sort(), turns.slice(3, 5).sort(), turns.slice(5)]).toEqual([
      [...'abc'],
      [...'ab'],
      [...'aaa'],
    ]);
    expect(await new Leases(store, 60_000).take([])).toBeUndefined();
  });

  test('go to each project in turn when one task runs at a time', async () => {
    const { store, projectOf } = await queued([...'aaaabbbb']);
    const leases = new Leases(store, 60_000);
    let turns = '';
    for (let lease = await leases.take([]); lease; lease = await leases.take([])) {
      turns += projectOf.get(lease.job);
      await store.db.deleteFrom('tasks').where('id', '=', lease.task).execute();
    }
    expect(turns).toBeOneOf(['abababab', 'babababa']);
  });
});
