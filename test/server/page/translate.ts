import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { downloaded, dragOnto, inspect } from '../../support/browser.ts';
import { folder } from '../../support/command.ts';
import { textsOf } from '../../support/office.ts';
import { epub, partOf } from '../../support/packages.ts';
import { pdf, text as pdfText } from '../../support/pdf/make.ts';
import { paragraphs, ru } from '../../support/server.ts';
import {
  addFiles,
  addLanguages,
  button,
  clipboard,
  eventually,
  field,
  file,
  hasFocus,
  makeTrouble,
  newProject,
  open,
  order,
  SLOW,
  shows,
  signIn,
} from './support.ts';

const targets = (page) => page.getByRole('list', { name: 'Target languages' }).getByRole('button').allInnerTexts();
const figure = (page, name) => page.locator('.figures > div').filter({ hasText: name }).locator('.figure');

async function translate(page) {
  await button(page, 'Translate').click();
  await shows(page, /^Done$/);
}

describe('Translate', SLOW, () => {
  test('typed text is translated in place, with the keyboard alone', async () => {
    const { tab, call } = await newProject();
    makeTrouble(({ languages }) => languages.includes('de') && 'language');
    const page = await tab();
    const text = '<img src=x onerror=alert(1)> Good morning\n\nSee you soon';
    await field(page, 'Text to translate').fill(text);
    await page.keyboard.press('Tab');
    await page.keyboard.type('English');
    await page.keyboard.press('Tab');
    await page.keyboard.type('Spanish');
    for (const key of ['ArrowDown', 'ArrowDown', 'Escape', 'ArrowDown', 'ArrowDown']) await page.keyboard.press(key);
    await inspect(page, 'languages');
    expect(await targets(page)).toEqual([]);
    for (const name of ['русс', 'de']) await page.keyboard.type(`${name}\n`);
    expect(await targets(page)).toEqual(['Russian', 'German']);

    await shows(page, 'to send, in 4 segments');
    await button(page, 'Translate').press('Enter');
    await hasFocus(page.getByRole('heading', { name: 'Translation' }));
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await shows(page, 'Copied');
    expect(await clipboard(page)).toBe(`<img src=x onerror=alert(1)> ${ru('Good morning\n\nSee you soon')}`);
    await page.getByRole('list', { name: 'Failures' }).waitFor();
    await inspect(page, 'text');

    makeTrouble(undefined);
    await button(page, 'Try again').press('Enter');
    await button(page, 'Copy the German translation').waitFor();
    expect((await call('GET /api/jobs')).body.jobs).toEqual([]);
  });

  test('the languages follow the provider, and one with no key is not estimated', async () => {
    const { tab, call } = await newProject();
    const page = await tab();
    await field(page, 'Text to translate').fill('Good morning');
    await addLanguages(page, 'Japanese');
    await field(page, 'Provider').selectOption('apertium');
    await shows(page, 'This provider does not translate into Japanese');
    await field(page, 'Into').fill('Korean');
    await shows(page, 'No other language matches');
    await button(page, 'Remove Japanese').click();
    await field(page, 'From').selectOption('en');
    await addLanguages(page, 'Galician');
    await shows(page, 'apertium-en-gl');
    expect(await button(page, 'Translate').isDisabled()).toBe(true);

    await field(page, 'Provider').selectOption({ label: 'deepl, not set up' });
    await shows(page, /not set up on the server.*DEEPL_/);
    expect(await button(page, 'Translate').isDisabled()).toBe(true);
    const { body } = await call('POST /api/estimates', { text: 'Hello', targets: ['de'], model: 'deepl' });
    expect(body).toMatchObject({
      refusal: expect.any(String),
      failures: [{ reason: expect.stringContaining('DEEPL_') }],
    });
  });

  test('on a slow link, a job waits for its uploads, which outlast other views and a new sign-in', async () => {
    const { tab, newKey } = await newProject();
    const page = await tab();
    const held = [];
    await page.route(/uploads\?name=slow/, (route) => held.push(route));
    await field(page, 'Text to translate').fill('Half a thought');
    await order(page, [file('fast.txt', 'One'), file('slow.txt', 'Two')], ['Russian']);
    await shows(page, 'Uploading 1 file…');
    expect(await button(page, 'Translate').isDisabled()).toBe(true);
    await eventually(() => held.length).toBe(1);
    await held.pop().abort();
    await shows(page, 'A file could not be uploaded');
    expect(await button(page, 'Translate').isDisabled()).toBe(true);

    await button(page, 'Upload slow.txt again').click();
    await open(page, 'Jobs');
    await eventually(() => held.length).toBe(1);
    await Promise.all([page.waitForResponse(/slow/), held.pop().continue()]);
    await button(page, 'Sign out').click();
    await signIn(page, await newKey({}));
    await open(page, 'Translate');
    await shows(page, 'to send, in 2 segments');
    await page.reload();
    await translate(page);
    await shows(page, 'fast.txt and 1 more');
    await open(page, 'Translate');
    await button(page, 'Text').click();
    expect(await field(page, 'Text to translate').inputValue()).toBe('Half a thought');
  });

  test('a dropped folder and a zip keep their paths, and what is left out is named', async () => {
    const root = folder({
      'site/a/index.md': '# One',
      'site/b/index.md': '# Two',
      'site/photo.png': '',
      'site/.git/notes.txt': 'Hidden',
      'long.txt': 'a'.repeat(4_000_001),
      'pack.zip': zipSync({ 'docs/three.txt': strToU8('Three') }),
    });
    const page = await (await newProject()).tab();
    await button(page, 'Files').click();
    const drop = await dragOnto(
      page.locator('.drop'),
      ['site', 'long.txt', 'pack.zip'].map((name) => join(root, name)),
    );
    await page.locator('.drop.over').waitFor();
    await drop();
    await shows(page, /site\/photo.png: Left out, since Wordferry does not read/);
    await shows(page, /long.txt: Left out, since the limit is 3.8 MB/);
    await addLanguages(page, 'Russian');
    await translate(page);
    const archive = unzipSync((await downloaded(page, 'Download all as a zip')).bytes);
    expect(Object.keys(archive)).toEqual(['ru/site/a/index.md', 'ru/site/b/index.md', 'ru/pack.zip']);
    expect(strFromU8(unzipSync(archive['ru/pack.zip'])['docs/three.txt'])).toBe(ru('Three'));

    await open(page, 'Translate');
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Choose a folder').click()]);
    await chooser.setFiles(join(root, 'site'));
    await button(page, 'Remove site/a/index.md').click();
    await hasFocus(page.getByRole('region', { name: 'Files' }));
    expect(await page.locator('.files bdi').allInnerTexts()).toEqual(['site/b/index.md']);
  });

  test('the estimate lists every failure, and each warning once with its places', async () => {
    const page = await (await newProject()).tab();
    const broken = Array.from({ length: 7 }, (_, at) => file(`broken-${at}.json`, `${'\n'.repeat(at)}{"a" 1}`));
    const guessed = ['one', 'two'].map((name) =>
      file(`${name}.txt`, Buffer.from('Le café est très chaud à Noël', 'latin1')),
    );
    await order(page, [...broken, ...guessed], ['Russian', 'German']);
    await button(page, 'Show all 7 failures').click();
    await shows(page, 'broken-6.json');
    expect(await page.getByRole('list', { name: 'Warnings' }).getByRole('listitem').allInnerTexts()).toEqual([
      expect.stringMatching(/^one.txt; two.txt: it is not UTF-8.*with “Encoding”\.$/),
    ]);
  });

  test('the time comes from measured speed, and a cost cap stops a job before it starts', async () => {
    const { tab, call, upload } = await newProject();
    await call('POST /api/translations', { text: 'A text to take the time of', source: 'en', targets: ['ru'] });
    const page = await tab();
    await order(page, [file('long.txt', paragraphs(300))], ['Russian']);
    await shows(page, /at the speed measured so far|under the quota/);
    expect(await figure(page, 'Time').innerText()).toMatch(/^\d+ (s|min)( to \d+ (s|min))?$/);

    await page.getByText('More options').click();
    await field(page, 'Cost cap').fill('$0,10');
    await shows(page, /about \$0\.29, and the cost cap is \$0\.10/);
    expect(await button(page, 'Translate').isDisabled()).toBe(true);
    const uploads = [await upload('long.txt', paragraphs(300))];
    const { name } = (await call('POST /api/jobs', { uploads, targets: ['ru'], maxCost: 0.1 })).body;
    await page.goto(page.url().replace(/#.*/, `#/jobs/${name}`));
    await button(page, 'Retry 1 translation').click();
    expect(await figure(page, 'Bought').innerText()).toBe('0');
    await field(page, 'Cost cap').fill('0.50');
    await button(page, 'Retry').click();
    await shows(page, /^Done$/);
  });

  test('format options, context, formality and PDF to Word reach the job', async () => {
    const { tab, langbly } = await newProject();
    const page = await tab();
    await field(page, 'Provider').selectOption('langbly');
    await field(page, 'From').selectOption('en');
    await addLanguages(page, 'Russian');
    await addFiles(page, [
      file('shop.csv', 'name,note\nRed chair,Keep dry\n'),
      file('leaflet.pdf', pdf([pdfText(72, 72, ['Our spring range'])])),
    ]);
    await page.getByText('More options').click();
    await field(page, 'Context').fill('A furniture shop');
    await field(page, 'Formality').selectOption('informal');
    await field(page, 'Columns').fill('name');
    await field(page, 'Turn PDFs into Word files').check();
    await shows(page, 'to send, in 2 segments');
    await inspect(page, 'options');
    await translate(page);

    expect(langbly.bill.lastCall.body).toMatchObject({ context: 'A furniture shop', formality: 'informal' });
    const archive = unzipSync((await downloaded(page, 'Download all as a zip')).bytes);
    expect(strFromU8(archive['ru/shop.csv'])).toBe(`name,note\n${ru('Red chair')},Keep dry\n`);
    expect(textsOf(archive['ru/leaflet.docx'])).toEqual([ru('Our spring range')]);
  });

  test('a book comes back bilingual, and an old Office file in the modern format', async () => {
    const page = await (await newProject()).tab();
    await field(page, 'From').selectOption('en');
    await order(
      page,
      [file('tales.epub', epub('<p>Hello</p>')), file('note.rtf', String.raw`{\rtf1 Thanks\par}`)],
      ['Russian'],
    );
    await page.getByText('More options').click();
    await field(page, 'Bilingual').selectOption('Yes');
    await translate(page);

    const archive = unzipSync((await downloaded(page, 'Download all as a zip')).bytes);
    expect(partOf(archive['ru/tales.epub'], 'book/text/café.xhtml')).toMatch(
      new RegExp(`Hello <span[^>]*>${ru('Hello')}<`),
    );
    expect(textsOf(archive['ru/note.docx'])).toEqual([ru('Thanks')]);
  });
});
