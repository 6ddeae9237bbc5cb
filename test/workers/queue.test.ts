import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startFaultyProxy } from '../support/buckets/faulty-proxy.ts';
import { startS3 } from '../support/buckets/s3.ts';
import { cluster } from '../support/cluster.ts';
import { wordferry } from '../support/command.ts';
import { query, startPostgres } from '../support/postgres.ts';
import { batch, paragraphs, provider, ru, serve, until } from '../support/server.ts';

let postgres;
beforeAll(async () => {
  postgres = await startPostgres();
});
afterAll(() => postgres.close());

const many = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`many-${n}.txt`, paragraphs(100, `number ${n}`)]));

async function onPostgres(inputs, double, limits = 'task-characters=10000') {
  const { env, bill } = await provider(double);
  const url = await postgres.createDatabase();
  const args = ['--concurrency', '1', '--limit', limits];
  return { ...(await cluster({ inputs, env: { ...env, WORDFERRY_DATABASE_URL: url }, args })), bill, url };
}

describe('workers on PostgreSQL', { timeout: 180_000 }, () => {
  test('share a large batch, let a small one pass, and leave whole files when it is cancelled', async () => {
    const inputs = { ...many(90), 'small.txt': 'Good morning\n' };
    const team = await onPostgres(inputs, { latencyMs: 700 });
    const workers = await Promise.all([team.worker(), team.worker()]);
    const large = await team.submit(batch('gs://in/many-*', 'gs://out/large/'));
    await until(() => workers.every(({ log }) => /"deliver".*task done/.test(log())));
    const small = await team.finished(await team.submit(batch('gs://in/small.txt', 'gs://out/small/')));
    expect([small.metadata.state, (await team.operation(large.name)).done]).toEqual(['SUCCEEDED', undefined]);

    await team.call(`POST /v3/${large.name}:cancel`);
    const { metadata } = await team.finished(large);
    const rows = team.rows('out/large/index.csv');
    const sources = rows.map(([uri]) => inputs[uri.slice('gs://in/'.length)]);
    expect([metadata.state, Number(metadata.translatedCharacters)]).toEqual(['CANCELLED', sources.join('').length]);
    expect(rows.map((row) => team.read(row[2].slice('gs://'.length)))).toEqual(sources.map(ru));
    expect(team.list('out/large')).toHaveLength(rows.length + 1);
  });

  test('keep a task past its lease while they live, and buy nothing once they have lost it', async () => {
    let first;
    const fault = ({ number }) => void (number === 2 && first.signal('SIGSTOP'));
    const inputs = { 'long.txt': paragraphs(1300) };
    const team = await onPostgres(inputs, { latencyMs: 2500, fault }, 'lease-seconds=2');
    first = await team.worker();
    const operation = await team.submit(batch('gs://in/*', 'gs://out/all/'));
    await until(() => team.bill.requests === 2);
    expect(await query(team.url, 'select strikes from tasks')).toEqual([{ strikes: 1 }]);

    await team.worker();
    expect((await team.finished(operation)).metadata.state).toBe('SUCCEEDED');
    const [bought, outputs] = [team.bill.requests, team.outputs('all')];
    first.signal('SIGCONT');
    await until(() => first.log().includes('task failed'));
    expect([team.bill.requests, team.outputs('all')]).toEqual([bought, outputs]);
  });

  test('repeat a task whose store failed, and do not blame its file', async () => {
    const team = await onPostgres(many(1), {}, 'lease-seconds=5');
    await query(
      team.url,
      `create sequence writes;
       create function fill() returns trigger language plpgsql as $$
       begin if nextval('writes') = 1 then raise disk_full; end if; return new; end $$;
       create trigger fill before insert on translations execute function fill()`,
    );
    const worker = await team.worker();
    await team.finished(await team.submit(batch('gs://in/*', 'gs://out/all/')));
    expect(team.list('out/all')).toEqual(['in_many-0_ru_translations.txt', 'index.csv']);
    await until(() => worker.log().includes('its disk is full'));
  });

  test('give up the file that keeps killing them, and no other', async () => {
    let worker;
    const fault = ({ texts }) => texts.includes('Poison') && worker.signal('SIGKILL') && 'reset';
    const team = await onPostgres({ ...many(1), 'poison.txt': 'Poison' }, { fault }, 'lease-seconds=2');
    const operation = await team.submit(batch('gs://in/*', 'gs://out/all/'));
    const done = until(async () => (await team.operation(operation.name)).done, 170_000);
    do worker = await team.worker();
    while ((await Promise.race([done, worker.ended()])) !== true);
    expect(team.list('out/all')).toEqual(['in_many-0_ru_translations.txt', 'in_poison_ru_errors.txt', 'index.csv']);
    expect(team.read('out/all/in_poison_ru_errors.txt')).toContain('Its worker died 5 times');
  });

  test('carry on a batch that began on SQLite, after store move', async () => {
    let worker;
    const { env, bill } = await provider({
      fault: ({ number }) => number === 3 && worker.signal('SIGKILL') && 'reset',
    });
    const inputs = many(5);
    const first = await cluster({ inputs, env, args: ['--concurrency', '1', '--limit', 'task-characters=10000'] });
    const operation = await first.submit(batch('gs://in/*', 'gs://out/all/'));
    worker = await first.worker();
    await worker.ended();

    const moved = { cwd: first.cwd, env: { ...env, WORDFERRY_DATABASE_URL: await postgres.createDatabase() } };
    expect(await wordferry(['store', 'move'], moved)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/translations +200\n/),
    });
    expect(await wordferry(['store', 'move'], moved)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('is not empty'),
    });
    const second = await serve(moved);
    expect((await second.finished(operation)).metadata.state).toBe('SUCCEEDED');
    expect(second.rows('out/all/index.csv')).toHaveLength(5);
    expect(bill.characters).toBe(Object.values(inputs).join('').replaceAll('\n', '').length);
  });
});

test('a batch on S3 rides out a failing bucket, and ends with the reason when it stays full', {
  timeout: 180_000,
}, async () => {
  const s3 = await startS3();
  const proxy = await startFaultyProxy(s3.url);
  onTestFinished(() => Promise.all([proxy.close(), s3.close()]).then(() => {}));
  await s3.createBucket('docs');
  await s3.client.putObject({ Bucket: 'docs', Key: 'in/a.txt', Body: 'Good morning' });
  const database = { WORDFERRY_DATABASE_URL: await postgres.createDatabase() };
  const env = { ...(await provider()).env, ...s3.env, ...database, AWS_ENDPOINT_URL: proxy.url };
  const server = await serve({ env, args: ['--limit', 'lease-seconds=5', '--buckets', ''] });
  const run = async (name) => server.finished(await server.submit(batch('s3://docs/in/*', `s3://docs/${name}/`)));
  const keys = async (Prefix) =>
    (await s3.client.listObjectsV2({ Bucket: 'docs', Prefix })).Contents?.map(({ Key }) => Key);

  let refusals = 2;
  proxy.fault = ({ method }) => method === 'PUT' && refusals-- > 0 && 507;
  expect((await run('passing')).metadata.state).toBe('SUCCEEDED');
  expect(await keys('passing/')).toEqual(['passing/docs_in_a_ru_translations.txt', 'passing/index.csv']);

  refusals = Infinity;
  const { metadata, error } = await run('lasting');
  expect([metadata.state, error.message]).toEqual(['FAILED', expect.stringContaining('the bucket is full')]);
  expect(await keys('lasting/')).toBeUndefined();
});
