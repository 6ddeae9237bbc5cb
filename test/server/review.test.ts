// A job's stored segments, through the page's routes.
import { beforeAll, expect, test } from 'vitest';
import { folder } from '../support/command.ts';
import { batch, provider, ru, serve, until } from '../support/server.ts';

let server;
let azure;
let projects = 0;
beforeAll(async () => {
  azure = await provider({
    fault: (request) => (JSON.stringify(request).includes('Poison') ? { status: 400 } : undefined),
  });
  const cwd = folder({
    'buckets/in/table.tsv': 'a\tFirst row\nb\tPoison row\nc\tThird row\n',
    'buckets/out/.keep': '',
  });
  server = await serve({ cwd, env: azure.env });
});

/** A project of the test's own, so that no other's corrections reach it. */
function newProject(project = `project-${++projects}`) {
  const call = async (route, body?) => (await server.call(route, body, { 'x-goog-user-project': project })).body;
  const upload = async (name, text) => (await call(`POST /api/uploads?name=${name}`, text)).id;
  async function opened(name) {
    const job = `/api/jobs/${name}`;
    await until(async () => (await call(`GET ${job}`)).endedAt);
    const output = (file) => `${job}/files/${file}/ru`;
    return {
      job,
      list: (query = '', file = 0) => call(`GET ${output(file)}/segments?${query}`),
      download: (file = 0) => call(`GET ${output(file)}`),
      edit: (position, target, more = {}) =>
        call(`PUT ${output(0)}/segments/${position}/correction`, { target: [target].flat(), ...more }),
      withdraw: (position) => call(`DELETE ${output(0)}/segments/${position}/correction`),
      suggest: (position) => call(`GET ${output(0)}/segments/${position}/suggestions`),
    };
  }
  async function translate(files, more = {}) {
    const uploads = await Promise.all(Object.entries(files).map(([name, text]) => upload(name, text)));
    return opened((await call('POST /api/jobs', { uploads, source: 'en', targets: ['ru'], ...more })).name);
  }
  return { call, upload, opened, translate };
}

const lines = (...texts) => `${texts.join('\n\n')}\n`;

test('a correction holds for every equal text or for one place, also in later jobs, and can be withdrawn', async () => {
  const { translate } = newProject();
  const text = lines('Sleep well.', 'Wake up.', 'Sleep well.');
  const { edit, withdraw, download, list, suggest } = await translate({ 'a.txt': text, 'b.txt': lines('Sleep well.') });
  expect((await suggest(0)).equalTexts).toBe(2);
  await edit(2, 'Спи здесь.', { scope: 'place' });
  expect(await edit(0, 'Спите.')).toEqual({ changed: 2 });
  expect([await download(), await download(1)]).toEqual([
    lines('Спите.', ru('Wake up.'), 'Спи здесь.'),
    lines('Спите.'),
  ]);
  expect(await (await translate({ 'c.txt': lines('Sleep well.') })).download()).toBe(lines('Спите.'));

  await withdraw(0);
  expect(await download()).toBe(lines(ru('Sleep well.'), ru('Wake up.'), 'Спи здесь.'));
  expect((await list()).segments[0]).toMatchObject({
    state: 'translated',
    changes: [
      { kind: 'edited', before: [ru('Sleep well.')] },
      { kind: 'withdrawn', before: ['Спите.'] },
    ],
  });
  expect(await (await translate({ 'd.txt': lines('Sleep well.') })).download()).toBe(lines(ru('Sleep well.')));
});

test("an edit of an older revision does not overwrite another person's", async () => {
  const { edit, download } = await newProject().translate({ 'a.txt': lines('Sleep well.') });
  await edit(0, 'Спите.', { revision: 0 });
  expect((await edit(0, 'Спи.', { revision: 0 })).error.message).toContain('Someone else');
  expect(await download()).toBe(lines('Спите.'));
});

test('a page follows the last, though its segments have left the filter', async () => {
  const { list, edit } = await newProject().translate({ 'a.txt': lines('One', 'Two', 'Three', 'Four', '100% five') });
  const first = await list('state=unreviewed&limit=2');
  await edit(0, 'Один');
  const second = await list(`state=unreviewed&limit=2&start=${first.next}`);
  expect(second).toMatchObject({ found: 4, before: 1, segments: [{ position: 2 }, { position: 3 }] });
  expect([(await list('search=%25')).found, (await list('search=_')).found, (await list('search=ОДИН')).found]).toEqual(
    [1, 0, 1],
  );
});

test("a table's download follows its corrections, while Google's operation and files stay as they were", async () => {
  const operation = await server.submit(batch('gs://in/table.tsv', 'gs://out/table/'));
  const before = await server.finished(operation);
  const { call, opened } = newProject('demo');
  const { job, edit, download } = await opened(operation.name.split('/').at(-1));
  await edit(0, 'Первая');
  expect(await download()).toBe(`a\tFirst row\tПервая\nb\tPoison row\t\nc\tThird row\t${ru('Third row')}\n`);
  expect(await call(`GET ${job}`)).toMatchObject({ unfinished: 1 });
  await edit(1, 'Яд');
  expect(await download()).toContain('b\tPoison row\tЯд\n');
  expect(await call(`GET ${job}`)).toMatchObject({ unfinished: 0, characters: { failed: 0, translated: 28 } });
  expect(await server.operation(operation.name)).toEqual(before);
  expect(server.read('out/table/in_table_ru_translations.tsv')).not.toContain('Первая');
});

test("deleting a glossary changes neither a job's review nor its download", async () => {
  const { call, upload, translate } = newProject();
  const order = { upload: await upload('terms.csv', 'en,ru\ninvoice,счёт\n'), name: 'Terms', displayName: 'Terms' };
  const { id, resource } = await call('POST /api/glossaries', order);
  const { list, edit, download } = await translate({ 'a.txt': lines('Pay the invoice.', 'Thanks.') }, { glossary: id });
  const [before] = (await list()).segments;
  expect(await call(`DELETE /v3/${resource}`)).not.toHaveProperty('error');
  await edit(1, 'Спасибо.');
  expect((await list()).segments[0]).toEqual(before);
  expect(await download()).toMatch(/счёт.*Спасибо/s);
  await edit(0, 'Оплатите это.');
  expect((await list('warning=term-missing')).segments).toMatchObject([{ position: 0, state: 'approved' }]);
});

test("an import takes what changed, and refuses damaged codes, a changed source and a reviewer's later edit", async () => {
  const { call, upload, translate } = newProject();
  const texts = ['Sleep well.', 'Hello {name}, come in.', 'Wake up.', 'Good night.'];
  const { job, edit, download } = await translate({ 'a.txt': lines(...texts) });
  const sent = azure.bill.received;
  const targets = ['Спите.', 'Привет.', 'Вставай.'];
  const xliff = (await call(`GET ${job}/export`)).replace(/(<target[^>]*>).*?<\/target>/gs, (whole, tag) =>
    targets.length > 0 ? `${tag}${targets.shift()}</target>` : whole,
  );
  await edit(2, 'Подъём.');
  const returned = { upload: await upload('back.xlf', xliff) };
  expect(await call(`POST ${job}/import`, returned)).toMatchObject({
    approved: 1,
    unchanged: 1,
    refused: [{ code: 'damaged-codes', reason: expect.stringContaining('{name}') }, { code: 'edited-meanwhile' }],
  });
  expect(await download()).toMatch(/^Спите\.\n.*\{name\}.*Подъём/s);
  expect((await call(`GET ${job}/export?only=unreviewed`)).match(/<trans-unit/g)).toHaveLength(2);
  expect(azure.bill.received).toBe(sent);

  const other = await translate({ 'a.txt': lines('Sleep tight.') });
  expect((await call(`POST ${other.job}/import`, returned)).refused.map(({ code }) => code)).toContain(
    'source-changed',
  );
  expect(await other.download()).toBe(lines(ru('Sleep tight.')));
});
