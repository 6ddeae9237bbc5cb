// Qt, Fluent, locale files in code, ASS and light markup, through the command and the server.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { LIGHT_MARKUP_SAMPLES } from './conformance/samples/light-markup.ts';
import { MESSAGE_SAMPLES } from './conformance/samples/messages.ts';
import { folder, wordferry } from './support/command.ts';
import { asciidoctor, docutils } from './support/consumers.ts';
import { PARENT, provider, ru, serve } from './support/server.ts';

const SAMPLES = [...MESSAGE_SAMPLES, ...LIGHT_MARKUP_SAMPLES];
const CYRILLIC = /\p{sc=Cyrillic}/u;
const under = (path) => Object.fromEntries(SAMPLES.map(({ name, data }) => [`${path}/${name}`, data]));

it("syncs and checks an application's folder, and names the code and settings that it passes over", async () => {
  const { env } = await provider();
  const cwd = folder({
    ...under('app/locales/en'),
    'app/main.ts': "export function main() { return { title: 'Hello there' }; }",
    'app/server.ini': '[server]\nport = 80\n',
    'wordferry.yaml':
      'provider: azure\nfrom: en\nto: [ru]\nfiles:\n  - input: app\n    output: "{lang}/{name}.{ext}"\n',
  });
  const run = (...args) => wordferry(args, { cwd, env });
  const read = (name) => readFileSync(join(cwd, 'ru', name), 'utf8');

  const first = await run();
  expect(first.code, first.stderr).toBe(0);
  expect(first.stderr).toContain('without messages: main.ts, server.ini.');
  expect(readdirSync(join(cwd, 'ru')).sort()).toEqual(SAMPLES.map(({ name }) => name).sort());
  for (const { name } of SAMPLES) expect(read(name), name).toMatch(CYRILLIC);
  expect(await run('--check')).toMatchObject({ code: 0 });

  // A person rewords a translation, and the source gains a message.
  const reworded = read('en.ftl').replace(/\.title = .*/, '.title = Открывает');
  writeFileSync(join(cwd, 'ru/en.ftl'), reworded);
  writeFileSync(join(cwd, 'app/locales/en/en.ftl'), 'quit = Quit\n', { flag: 'a' });
  expect(await run('--check')).toMatchObject({ code: 1 });
  expect(await run()).toMatchObject({ code: 0 });
  expect(read('en.ftl').replace(/^quit = \p{sc=Cyrillic}+\n/mu, 'added')).toBe(`${reworded}added`);
  expect(await run('--check')).toMatchObject({ code: 0 });
});

it('translates each of them on the server', async () => {
  const { env } = await provider();
  const server = await serve({ cwd: folder(under('buckets/in')), env });
  for (const { name } of SAMPLES) {
    const { body } = await server.call(`POST /v3/${PARENT}:translateDocument`, {
      sourceLanguageCode: 'en',
      targetLanguageCode: 'ru',
      documentInputConfig: { gcsSource: { inputUri: `gs://in/${name}` } },
    });
    expect(body, name).toHaveProperty('documentTranslation');
    expect(Buffer.from(body.documentTranslation.byteStreamOutputs[0], 'base64').toString(), name).toMatch(CYRILLIC);
  }
});

it.each([
  ['a.rst', docutils, (title, rule) => `${title}\n${rule.repeat(title.length)}\n`, '`Big boats`_', '-'],
  ['a.adoc', asciidoctor, (title) => `== ${title}\n`, '<<Big boats>>', '='],
])("updates a heading of %s, and keeps a person's paragraph", async (name, render, heading, link, newRule) => {
  const { env } = await provider();
  const page = (last, rule) =>
    [heading('Big boats', '='), `They leave at noon, as ${link} says.\n`, heading(last, rule), 'Pay 12 coins.\n'].join(
      '\n',
    );
  const cwd = folder({
    [name]: page('Fares', '='),
    'wordferry.yaml': `provider: azure\nfrom: en\nto: [ru]\nfiles:\n  - input: ${name}\n    output: "{lang}/{path}"\n`,
  });
  const output = join(cwd, 'ru', name);
  const sync = async () => expect(await wordferry([], { cwd, env })).toMatchObject({ code: 0 });

  await sync();
  writeFileSync(output, readFileSync(output, 'utf8').replace(/.* 12 .*/, 'Платите 12 монет.'));
  writeFileSync(join(cwd, name), page('Fares and tickets', newRule));
  await sync();
  const text = readFileSync(output, 'utf8');
  expect(text.replace(' [[_fares_and_tickets]]', '')).toContain(heading(ru('Fares and tickets'), newRule));
  expect(render(text)).toContain('Платите 12 монет.');
});
