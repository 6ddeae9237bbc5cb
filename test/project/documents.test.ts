import { describe, expect, it } from 'vitest';
import { shout } from '../support/fake-provider.ts';
import { configFor, projectWith } from '../support/project.ts';

const de = (text) => shout(text, 'de');
const site = (files, provider = {}) =>
  projectWith({ 'wordferry.yaml': configFor('en', '{lang}/{path}'), ...files }, provider);

const PAGE =
  '# Harbour {#top}\n\nBoats leave every hour.\n\n1. Buy a [ticket](https://a.example) at the gate.\n2. Board early.\n\n```sh\nferry --list # all boats\n```\n\n| Day | Price |\n| --- | --- |\n| Monday | Low |\n';
const BY_HAND =
  '# Hafen {#top}\r\n\r\nBoote fahren jede Stunde.\r\n\r\n1. Kaufe am Tor eine [Karte](https://a.example).\r\n2. Steig früh ein.\r\n\r\n```sh\r\nferry --list # alle Boote\r\n```\r\n\r\n| Tag | Preis |\r\n| --- | --- |\r\n| Montag | Gering |\r\n';

async function adopted() {
  const project = site({ 'en/a.md': PAGE, 'de/a.md': BY_HAND });
  expect(await project.sync()).toMatchObject({ bought: [], outputs: [], warnings: [] });
  project.loseStore();
  return project;
}

describe("a person's page", () => {
  it.each([
    [
      'a new item renumbers the list',
      '1. Buy',
      '1. Come early.\n2. Buy',
      ['Come early.'],
      '1. Kaufe',
      `1. ${de('Come early.')}\r\n2. Kaufe`,
    ],
    ['a link gets its new address', 'a.example', 'b.example', [], 'a.example', 'b.example'],
    ['a heading gets its new level', '# Harbour', '## Harbour', [], '# Hafen', '## Hafen'],
    ['one cell changes', 'Low', 'High', ['High'], 'Gering', de('High')],
    ['a row gains a cell', '| Low |', '| Low | Calm |', ['Calm'], '| Gering |', `| Gering | ${de('Calm')} |`],
    ['a paragraph goes', 'Boats leave every hour.\n\n', '', [], 'Boote fahren jede Stunde.\r\n\r\n', ''],
    ['a paragraph is wrapped anew', 'leave every', 'leave\nevery', [], '', ''],
  ])('changes nowhere else when %s', async (_, before, after, bought, written, rewritten) => {
    const project = await adopted();
    project.edit('en/a.md', before, after);
    expect((await project.sync()).bought).toEqual(bought);
    expect(project.read('de/a.md')).toBe(BY_HAND.replace(written, rewritten));
    expect((await project.check()).ok).toBe(true);
  });

  it('names the paragraph that it loses, and keeps it if the edit is accepted', async () => {
    const project = await adopted();
    project.edit('en/a.md', 'every hour', 'each hour');
    expect((await project.sync({ accept: ['*/a.md'] })).bought).toEqual([]);
    expect([project.read('de/a.md'), (await project.check()).ok]).toEqual([BY_HAND, true]);

    project.edit('en/a.md', 'each hour', 'daily');
    expect((await project.sync()).replaced).toMatchObject([
      { key: 'line 3', translation: 'Boote fahren jede Stunde.' },
    ]);
  });

  it("keeps a translator's note, and pairs a paragraph that was added to both pages", async () => {
    const project = await adopted();
    project.edit('de/a.md', 'Stunde.\r\n', 'Stunde.\r\n\r\n> Gilt nur im Sommer.\r\n');
    await project.sync();
    project.write('en/a.md', `${PAGE.replace('every hour', 'daily')}\nDogs travel free.\n`);
    project.write('de/a.md', `${project.read('de/a.md')}\r\nHunde fahren gratis.\r\n`);
    expect((await project.sync()).bought).toEqual(['Boats leave daily.']);
    expect(project.read('de/a.md')).toMatch(
      /DAILY_de\.\r\n\r\n> Gilt nur im Sommer\.\r\n\r\n1\..*\|\r\n\r\nHunde fahren gratis\.\r\n$/s,
    );
  });

  it('gains the section that it lacked', async () => {
    const project = site({ 'en/a.md': `${PAGE}\n## Pets\n`, 'de/a.md': BY_HAND });
    expect((await project.sync()).bought).toEqual(['Pets']);
    expect(project.read('de/a.md')).toBe(`${BY_HAND}\r\n## ${de('Pets')} {#pets}\r\n`);
  });

  it('is left alone where it has another shape, until the change is accepted', async () => {
    const loose = '# Hafen\n\n- Boote: stündlich\n- Hunde: gratis\n- Katzen: auch\n';
    const project = site({
      'en/a.md': '# Harbour\n\nBoats leave every hour.\n\nDogs travel free.\n',
      'de/a.md': loose,
    });
    expect((await project.sync()).warnings).toMatchObject([{ code: 'output-adopted' }]);
    project.edit('en/a.md', 'free', 'at half price');
    expect(await project.sync()).toMatchObject({ status: 'partial', bought: [], failures: [{ code: 'not-aligned' }] });
    expect((await project.check()).ok).toBe(false);
    await project.sync({ accept: ['*'] });
    expect([project.read('de/a.md'), (await project.check()).ok]).toEqual([loose, true]);
  });

  it('gives a paragraph to the page that its source moves to', async () => {
    const project = await adopted();
    project.edit('en/a.md', 'Boats leave every hour.\n\n', '');
    project.write('en/0.md', 'Boats leave every hour.\n');
    expect(await project.sync()).toMatchObject({ bought: [], replaced: [] });
    expect(project.read('de/0.md')).toBe('Boote fahren jede Stunde.\n');
  });
});

it("deletes a removed page's output only if it is wholly a machine's", async () => {
  const project = site({
    'en/a.md': 'One page.\n',
    'en/b.md': 'Another.\n',
    'en/c.json': '{"a":"Word"}',
    'en/d.md': 'Stays.\n',
  });
  await project.sync();
  project.write('de/b.md', 'Von Hand.\n');
  for (const name of ['a.md', 'b.md', 'c.json']) project.remove(`en/${name}`);
  expect((await project.sync()).warnings).toMatchObject([{ code: 'orphaned-output', file: project.at('de/b.md') }]);
  expect(['a.md', 'b.md', 'c.json'].map((name) => project.has(`de/${name}`))).toEqual([false, true, false]);
});

it('does not write over an edited file that it cannot update in part, unless forced', async () => {
  const project = site({ 'en/a.srt': '1\n00:00:01,000 --> 00:00:02,000\nHello there.\n' });
  await project.sync();
  project.edit('en/a.srt', 'Hello', 'Hi');
  expect((await project.sync()).bought).toEqual(['Hi there.']);
  project.edit('de/a.srt', de('Hi'), 'Hallo');
  await project.sync();
  project.edit('en/a.srt', 'Hi', 'Bye');
  expect(await project.sync()).toMatchObject({ bought: [], failures: [{ code: 'edited-output' }] });
  const named = { input: [project.at('en/a.srt')], output: project.at('de/a.srt') };
  expect(await project.sync({}, named)).toMatchObject({ bought: [], failures: [{ code: 'edited-output' }] });
  await project.sync({ force: true });
  expect(project.read('de/a.srt')).toContain(de('Bye there.'));
});

it('does not write over an output that is saved during the run', async () => {
  const project = site({ 'en/a.md': 'One page.\n' }, { before: () => project.write('de/a.md', 'Eine Seite.\n') });
  expect((await project.sync()).failures).toMatchObject([{ code: 'output-changed' }]);
  expect(project.read('de/a.md')).toBe('Eine Seite.\n');
});

it('buys nothing for an output that cannot be written, and nothing at all if it is to fail', async () => {
  const project = site({ 'en/a/b.md': 'One.\n', 'en/c.md': 'Two.\n', 'de/a': 'A file in the way.' });
  await expect(project.sync({}, { settings: { onFailure: 'fail' } })).rejects.toMatchObject({
    code: 'storage-invalid',
  });
  expect(project.provider.bought()).toEqual([]);
  expect(await project.sync()).toMatchObject({ status: 'partial', bought: ['Two.'] });
});

it('lists each skipped file, and refuses an output of another format', async () => {
  const project = site({ 'en/a.md': 'One.\n', 'en/b.png': 'png', 'en/c.zip': 'zip', 'en/.d.md': 'No.\n' });
  const { skipped } = await project.sync();
  expect(skipped.map(({ file }) => file).sort()).toEqual(
    ['.d.md', 'b.png', 'c.zip'].map((name) => project.at(`en/${name}`)),
  );
  const named = { input: [project.at('en/a.md')], output: project.at('a.docx') };
  await expect(project.sync({}, named)).rejects.toMatchObject({ code: 'no-conversion' });
});
