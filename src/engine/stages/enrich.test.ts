// What a language model is told, as the service receives it.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folder } from '../../../test/support/command.ts';
import { pseudoTranslate } from '../../../test/support/doubles/pseudo-translation.ts';
import { startService } from '../../../test/support/doubles/services.ts';
import { fakeProvider, translatorOn } from '../../../test/support/fake-provider.ts';
import { shortHash } from '../../core/hash.ts';
import { bytesInput } from '../../formats/kit/input.ts';
import { loadGlossary } from '../../glossary/load.ts';
import { openProject } from '../../project/project.ts';
import { openDefaultStore } from '../../store/default-store.ts';
import { phraseKey, remember } from '../../store/memory.ts';
import { memoryOutput } from '../sources/file.ts';

const EN_RU = { from: 'en', to: 'ru' };

/** `translate` takes files by name, and gives their translations and the entries of the prompts that it sent. */
async function model(options = {}) {
  const prompts = [];
  const { env } = await startService('openai', { onCompletion: (prompt) => prompts.push(prompt) });
  const translator = translatorOn('openai', { env, ...options });
  async function translate(files, job = {}) {
    const outputs = {};
    const documents = Object.entries(files).map(([name, text]) => ({
      input: bytesInput(name, Buffer.from(typeof text === 'string' ? text : JSON.stringify(text))),
      output: () => memoryOutput(name, (bytes) => void Object.assign(outputs, { [name]: bytes.toString() })),
    }));
    await translator.translateDocuments(documents, { ...EN_RU, ...job });
    const sent = prompts.splice(0);
    return { outputs, sent, entries: sent.flatMap(({ user }) => JSON.parse(user).texts) };
  }
  return { translator, translate };
}

test('a short label goes once for each key, and a sentence once for all', async () => {
  const [label, sentence] = ['Open', 'Open it now.'];
  const { entries } = await (await model()).translate({ 'en.json': { a: label, b: label, c: sentence, d: sentence } });
  expect(entries.map(({ key }) => key)).toEqual(['a', 'b', 'c']);
});

test.each(['a model', 'another provider'])("a label's correction holds only for its msgctxt, on %s", async (kind) => {
  const { translator, translate } = await model(kind === 'a model' ? {} : { provider: fakeProvider() });
  await translator.correct([{ ...EN_RU, source: 'Open', target: 'Открыто', key: 'status' }]);
  const po = ['menu', 'status', 'door'].map((context) => `msgctxt "${context}"\nmsgid "Open"\nmsgstr ""\n`).join('\n');
  const { outputs } = await translate({ 'a.po': po });
  expect(outputs['a.po'].match(/msgid "Open"\nmsgstr ".+"/g).map((entry) => entry.includes('Открыто'))).toEqual([
    false,
    true,
    false,
  ]);
});

test("placeholders are named, with ARB's examples and limit", async () => {
  const description = { 'x-max-length': 40, placeholders: { user: { example: 'Ada' }, folder: {} } };
  const { entries } = await (await model()).translate({
    'en.arb': { a: 'Today {user} shared {folder} here', '@a': description },
  });
  expect(entries).toMatchObject([
    { maxLength: 40, placeholders: { '<x1/>': '{user}, such as Ada', '<x2/>': '{folder}' } },
  ]);
});

test.each([
  ['en.json', { a: 'Today {user} has {n, plural, other {# files}} here' }, ['{user}', '{n}']],
  [
    'a.xml',
    '<resources xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2"><string name="a">Call <xliff:g id="user" example="Ada">%s</xliff:g> now</string></resources>',
    ['user, such as Ada'],
  ],
  [
    'a.xlf',
    '<xliff version="1.2"><file><body><trans-unit id="a"><source>Call <x id="INTERPOLATION" equiv-text="{{ user }}"/> now</source></trans-unit></body></file></xliff>',
    ['{{ user }}'],
  ],
])("placeholders in the syntax of %s's own messages are named", async (name, text, names) => {
  const { entries } = await (await model()).translate({ [name]: text });
  expect(entries.map(({ placeholders = {} }) => Object.values(placeholders))).toContainEqual(names);
});

test.each([
  ['a.xml', '<resources><!-- A button. [CHAR LIMIT=12] --><string name="a">Save</string></resources>', {}],
  [
    'a.xlf',
    '<xliff version="1.2"><file><body><group size-unit="char" maxwidth="12"><trans-unit id="a"><source>Save</source></trans-unit></group></body></file></xliff>',
    {},
  ],
  ['en.json', { button: { save: 'Save' } }, { maxLength: { 'button.*': 12, 'title.*': 3 } }],
])('the length limit of %s is told', async (name, text, job) => {
  expect((await (await model()).translate({ [name]: text }, job)).entries).toMatchObject([{ maxLength: 12 }]);
});

test('each file is marked where it starts, with its title, and each heading where it changes', async () => {
  const { entries } = await (await model()).translate({
    'home/ada/a.md': '---\ntitle: Garden tools\n---\n\nSpades\n------\n\nKeep it sharp.\n\nKeep it dry.\n',
    'b.html': '<title>Cards</title><h2>Suits</h2><p>Play it last.</p>',
  });
  expect(entries.map(({ document, heading, text }) => [document, heading, text])).toEqual([
    ['a.md: Garden tools', undefined, 'Garden tools'],
    [undefined, undefined, 'Spades'],
    [undefined, 'Spades', 'Keep it sharp.'],
    [undefined, undefined, 'Keep it dry.'],
    ['b.html: Cards', undefined, 'Cards'],
    [undefined, undefined, 'Suits'],
    [undefined, 'Suits', 'Play it last.'],
  ]);
});

test('a fuzzy match has its placeholders', async () => {
  const { translator, translate } = await model();
  const [source, target] = ['You have {n} new messages from {name} today', 'У вас {n} писем от {name} сегодня'];
  await translator.correct([{ ...EN_RU, source, target }]);
  const { entries } = await translate({ 'en.json': { a: 'You have {count} unread messages from {sender} today' } });
  expect(entries[0].examples).toEqual([
    { source: 'You have <x1/> new messages from <x2/> today', target: 'У вас <x1/> писем от <x2/> сегодня' },
  ]);
});

test("a term's description and part of speech are told, and no address is, in any hint", async () => {
  const url = 'https://example.com/?token=SECRET';
  const terms = `en,ru,pos,description\nbook,бронировать,verb,To reserve. See ${url}\n`;
  const glossary = await loadGlossary(`${folder({ 'terms.csv': terms })}/terms.csv`);
  const { translate } = await model();
  const files = {
    'a.md': `# Mail SECRET@example.com now\n\nGo to ${url} and wait.\n\nThen book a room.\n`,
    'en.arb': {
      a: 'Use <a href="/r?SECRET">this</a> or {link} now',
      b: 'Bye',
      '@a': { description: url, placeholders: { link: { example: url } } },
    },
  };
  await translate({ 'a.md': `Go to ${url} and wait.` });
  const { entries, sent } = await translate(files, { glossary });
  expect(entries.find(({ terms }) => terms)).toMatchObject({
    before: 'Go to … and wait.',
    terms: [{ source: 'book', description: 'To reserve. See …', partOfSpeech: 'verb' }],
  });
  expect(JSON.stringify(sent)).not.toContain('SECRET');
});

test('each language has its own style and formality, and a change of either is bought again', async () => {
  const { translate } = await model({ style: { ru: 'Be brief.' }, formality: { uk: 'formal' } });
  const rules = async (job) =>
    (await translate({ 'a.txt': 'Come in.' }, { to: ['ru', 'uk'], ...job })).sent
      .map(({ system }) => system.match(/\((ru|uk)\)|Be \w+|\w*formally/g).join(' '))
      .sort();
  expect(await rules({})).toEqual(['(ru) Be brief', '(uk) formally']);
  expect(await rules({ style: { ru: 'Be warm.' } })).toEqual(['(ru) Be warm']);
});

test('DeepL gets a style guide as instructions, and the job says what it cannot follow', async () => {
  const { env, bill } = await startService('deepl');
  const style = Array.from({ length: 12 }, (_, at) => `Rule ${at} is to keep each of the sentences short.`).join(' ');
  const job = { from: 'en', to: ['de', 'ru', 'es-UY'], style: { de: style, ru: style }, formality: { de: 'informal' } };
  const { report } = await translatorOn('deepl', { env }).translateTexts(['Hello'], job);
  await translatorOn('deepl', { env }).translateTexts(['Hello'], { ...job, to: 'de' });
  expect(bill.lastCall.body.custom_instructions.join(' ').replaceAll('\n', ' ')).toBe(style);
  expect(bill.lastCall.body.formality).toBe('prefer_less');
  expect([bill.rejected, report.warnings]).toMatchObject([
    0,
    [{ code: 'style-ignored', message: expect.stringContaining('Russian') }],
  ]);
});

test('two servers with one model name share no translations, and effort and tier change no key', async () => {
  const home = folder();
  const [first, second] = [await startService('openai'), await startService('openai')];
  const translate = ({ env }, openai = {}) =>
    translatorOn('openai', { env, home, providers: { openai } }).translateTexts(['Hi'], EN_RU);
  await translate(first);
  await translate(second);
  await translate(first, { effort: 'low', tier: 'flex', options: { reasoning_effort: 'high' } });
  expect([first.bill.requests, second.bill.requests]).toEqual([1, 1]);
});

test('an entry of the first release serves a label, under the default model of its time', async () => {
  const home = folder();
  const store = await openDefaultStore({ home, env: {} });
  const variant = shortHash('["openai","gpt-5.4-mini",null,null]');
  const languages = { sourceLanguage: 'en', targetLanguage: 'ru' };
  const entry = {
    ...languages,
    phrase: phraseKey('', ['Open']),
    project: '',
    variant,
    provider: 'openai',
    createdAt: 1,
  };
  await remember(store, [{ ...entry, source: ['Open'], target: ['Открыть'] }]).finally(() => store.close());
  const { outputs, sent } = await (await model({ home })).translate({ 'en.json': { a: 'Open' } });
  expect([outputs['en.json'], sent]).toEqual(['{"a":"Открыть"}', []]);
});

test.each([
  ['en.json', '{"a":"You have {count} letters in your inbox"}', / \{count\} /],
  ['en.md', '# Mail\n\nYou have many letters in your inbox.\n', /\.$/],
])('an edited text of %s is shown its earlier translation', async (name, text, shape) => {
  const prompts = [];
  const { env } = await startService('openai', { onCompletion: ({ user }) => prompts.push(JSON.parse(user)) });
  const config = `from: en\nto: ru\nfiles:\n  - { input: ${name}, output: "out/{lang}/${name}" }\n`;
  const cwd = folder({ [name]: text, 'wordferry.yaml': config });
  for (const source of [text, text.replace('letters', 'new letters')]) {
    writeFileSync(`${cwd}/${name}`, source);
    const project = await openProject(`${cwd}/wordferry.yaml`, { env: { ...env, HOME: cwd }, home: cwd });
    await project.sync().finally(() => project.close());
  }
  const [{ previous }] = prompts[1].texts;
  expect(previous).toContain(pseudoTranslate('letters in your inbox', 'ru'));
  expect(previous).toMatch(shape);
});
