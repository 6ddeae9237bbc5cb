import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { downloaded, dragOnto, inspect, visit } from '../support/browser.ts';
import { folder } from '../support/command.ts';
import { docx, paragraph, run, textsOf } from '../support/office.ts';
import { provider, ru, serve } from '../support/server.ts';

const file = (name, content) => ({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
const button = (page, name) => page.getByRole('button', { name, exact: true });
const shows = (page, text) => page.getByText(text).first().waitFor();
const open = (page, name) => page.getByRole('link', { name }).first().click();

async function order(page, files, languages) {
  await page.getByLabel('Drop files here').setInputFiles(files);
  await shows(page, files.at(-1).name);
  for (const label of languages) await page.getByLabel('Into', { exact: true }).selectOption({ label });
}

describe('on Apertium', { timeout: 180_000 }, () => {
  let server;
  beforeAll(async () => {
    server = await serve();
  });

  test('a Word file is estimated, translated with a glossary, corrected and downloaded', async () => {
    const page = await visit(server.url);
    await shows(page, 'Nothing to estimate yet');
    await open(page, 'Glossaries');
    await shows(page, 'No glossaries yet');
    await button(page, 'New glossary').click();
    await page
      .getByLabel('File')
      .setInputFiles(file('Library terms.csv', 'en;es\nreading room;sala de lectura\nloan;préstamo\n'));
    await inspect(page, 'new-glossary');
    await button(page, 'Create').click();
    await shows(page, 'sala de lectura');

    await open(page, 'Translate');
    const guide = docx([
      paragraph(run('Welcome to the river library')),
      paragraph(run('The reading room opens at '), run('nine in the morning', '<w:b/>'), run(' every day.')),
      paragraph(run('Dear {name}, your loan ends on Friday.')),
      paragraph(run('Every reader can borrow five books for three weeks.')),
      paragraph(run('zorp blick quaz fnord')),
      paragraph(run('Write to desk@example.com')),
      paragraph(run('Write to loans@example.com')),
    ]);
    await order(page, [file('Visitor guide.docx', guide)], ['Spanish']);
    await page.getByLabel('Glossary').selectOption({ label: 'Library terms' });
    await shows(page, '2 of the glossary’s 2 terms found');
    await shows(page, '26 repeated or remembered');
    await page.getByRole('img', { name: /^1 request/ }).waitFor();
    await inspect(page, 'translate');
    expect((await server.call('GET /api/usage')).body.usage).toEqual([]);

    await button(page, 'Translate').click();
    await open(page, 'Review Visitor guide.docx in Spanish');
    const rows = page.locator('.segments > li');
    expect(await rows.first().innerText()).toMatch(/zorp.*same as its source/s);
    expect(await page.locator('mark').allInnerTexts()).toEqual(['reading room', 'sala de lectura', 'loan', 'préstamo']);

    const row = rows.filter({ hasText: 'your loan ends' });
    await row.getByRole('button', { name: /^Correct/ }).click();
    // Typing over everything, and deleting, both spare the chip.
    await page.keyboard.press('Control+A');
    await page.keyboard.type('Hola');
    await page.keyboard.press('End');
    await page.keyboard.press('Backspace');
    await page.keyboard.press('End');
    await page.keyboard.type(': tu préstamo vence el viernes, ');
    await row.getByRole('button', { name: /^\{name\}/ }).click();
    await page.keyboard.type('.');
    await inspect(page, 'review');
    await page.keyboard.press('Enter');
    await shows(page, /^Corrected$/);

    const { name, bytes } = await downloaded(page, 'Download');
    expect(name).toBe('Visitor guide.es.docx');
    expect(textsOf(bytes)).toContain('Hola: tu préstamo vence el viernes, {name}.');
    expect(textsOf(bytes)[1]).toContain('sala de lectura');
    expect((await server.call('GET /metrics')).body).toMatch(/provider_requests_total.*"answered"\} 1$/m);

    const again = await server.call('POST /language/translate/v2', {
      q: 'Dear %s, your loan ends on Friday.',
      source: 'en',
      target: 'es',
      format: 'text',
    });
    expect(again.body.data.translations[0].translatedText).toContain('vence el viernes, %s.');
  });

  test('a glossary of 100,000 entries is searched, scrolled, edited and exported, a few rows at a time', async () => {
    const rows = Array.from({ length: 100_000 }, (_, at) => `term ${at},مصطلح ${at}`);
    const page = await visit(`${server.url}/#/glossaries`);
    await button(page, 'New glossary').click();
    await page.getByLabel('File').setInputFiles(file('Large.csv', `en,ar\n${rows.join('\n')}`));
    await button(page, 'Create').click();
    await shows(page, '100,000 entries');
    await shows(page, 'term 3');
    await page
      .getByRole('region', { name: 'Entries' })
      .evaluate((element) => element.scrollTo(0, element.scrollHeight));
    await shows(page, 'term 99999');
    expect(await page.getByRole('row').count()).toBeLessThan(200);

    await page.getByLabel('Search the entries').fill('TERM 5432');
    await shows(page, '11 entries found');
    expect(await page.getByText('مصطلح 54321').evaluate((cell) => cell.matches(':dir(rtl)'))).toBe(true);
    await inspect(page, 'glossary');
    await button(page, 'Edit term 54321').click();
    await page.getByLabel('Description').fill('=1+1');
    await button(page, 'Save').click();
    await page.getByRole('cell', { name: '=1+1' }).waitFor();
    await button(page, 'Export').click();
    await page.getByLabel('Format').selectOption('csv');
    const csv = (await downloaded(page, 'Download')).bytes.toString();
    expect(csv.trim().split('\n')).toHaveLength(100_001);
    expect(csv).toMatch(/term 54321,مصطلح 54321,"?'=1\+1/);
  });
});

describe('on a provider with faults', { timeout: 180_000 }, () => {
  let server;
  let azure;
  let trouble;
  beforeAll(async () => {
    azure = await provider({ fault: (request) => trouble?.(request) });
    server = await serve({ env: azure.env, args: ['--limit', 'upload-bytes=100,batch-targets=2'] });
  });

  test('failures are explained and retried alone, and hostile names stay text', async () => {
    let throttles = 2;
    trouble = ({ texts, languages }) =>
      throttles-- > 0
        ? { status: 429, headers: { 'retry-after-ms': '1' } }
        : languages.includes('ru') && texts.includes('Poison') && 'refused';
    const page = await visit(server.url);
    const hostile = '<img src=x onerror=alert(1)>.txt';
    await page.getByLabel('Text', { exact: true }).fill('<script>alert(2)</script> Good morning');
    await page.getByLabel('From').selectOption({ label: 'English' });
    await order(page, [file('notes.txt', 'Fine\n\nPoison'), file(hostile, 'Hello')], ['Russian', 'Arabic']);
    await button(page, 'Translate').click();
    await shows(page, 'Partly done');
    await shows(page, `<script>${ru('alert(2)')}</script> ${ru('Good morning')}`);
    await shows(page, /line 3: .*invalid/);
    await inspect(page, 'job');
    expect(await page.locator('main img, main script').count()).toBe(0);
    const archive = unzipSync((await downloaded(page, 'Download all as a zip')).bytes);
    expect(Object.keys(archive)).toHaveLength(6);
    expect(strFromU8(archive[`ru/${hostile}`])).toBe(ru('Hello'));

    trouble = undefined;
    const before = azure.bill.orders.length;
    await button(page, 'Retry 1 translation').click();
    await shows(page, /^Done$/);
    expect((await downloaded(page, 'Download notes.txt in Russian')).bytes.toString()).toBe(ru('Fine\n\nPoison'));
    expect(azure.bill.orders.slice(before)).toMatchObject([{ texts: ['Poison'], languages: ['ru'] }]);

    await open(page, 'Jobs');
    await shows(page, 'Typed text.txt and 2 more');
    await inspect(page, 'jobs');
    await expect
      .poll(async () => (await server.call('GET /api/usage')).body.usage.some(({ reused }) => reused), {
        timeout: 10_000,
      })
      .toBe(true);
    await open(page, 'Usage');
    await page.getByLabel('By', { exact: true }).selectOption('language');
    await page.getByRole('rowheader', { name: 'Arabic' }).waitFor();
    const [characters, , reused, throttled] = await page.locator('.chart .figure').allInnerTexts();
    expect([characters, reused, throttled]).toEqual([`${azure.bill.characters}`, '4', '2']);
    await inspect(page, 'usage');
  });

  test('files are dropped onto the page, which explains what it cannot take', async () => {
    const files = { 'one.txt': 'Hello', 'photo.png': '', 'long.txt': 'a'.repeat(101), 'two.md': '# Welcome' };
    const root = folder(files);
    const page = await visit(server.url);
    const drop = await dragOnto(
      page.locator('.drop'),
      Object.keys(files).map((name) => join(root, name)),
    );
    await page.locator('.drop.over').waitFor();
    await drop();
    await button(page, 'Remove two.md').waitFor();
    expect(await page.locator('.files bdi').allInnerTexts()).toEqual(['one.txt', 'two.md']);
    expect(await page.getByRole('alert').allInnerTexts()).toEqual([
      expect.stringMatching(/^photo.png is of a kind that Wordferry does not read/),
      expect.stringMatching(/^long.txt is over 100 bytes/),
    ]);
    expect(await page.locator('.drop.over').count()).toBe(0);

    const into = page.getByLabel('Into', { exact: true });
    for (const label of ['Russian', 'German']) await into.selectOption({ label });
    await shows(page, 'A job takes at most 2 languages');
    expect(await into.locator('option').count()).toBe(1);
    await shows(page, 'to send, in 4 segments');
  });

  test('a running job can be cancelled', async () => {
    trouble = () => 'hang';
    const page = await visit(server.url);
    await order(page, [file('slow.txt', 'This one takes its time')], ['Russian']);
    await button(page, 'Translate').click();
    await shows(page, 'Translating, 0%');
    await button(page, 'Cancel').click();
    await shows(page, 'Cancelled');
  });

  test('the first key locks the server, and a key is then asked for', async () => {
    const page = await visit(`${server.url}/#/keys`);
    await button(page, 'New key').click();
    await page.getByLabel('Name').fill('Front desk');
    await page.keyboard.press('Enter');
    const secret = await page.locator('.secret code').innerText();
    await expect.poll(async () => (await server.call('GET /api/session')).status, { timeout: 10_000 }).toBe(401);
    await inspect(page, 'keys');

    const stranger = await visit(server.url);
    await stranger.getByLabel('Your key').fill('wrong');
    await stranger.keyboard.press('Enter');
    await shows(stranger, 'That key is not valid');
    await inspect(stranger, 'sign-in');
    await stranger.getByLabel('Your key').fill(secret);
    await stranger.keyboard.press('Enter');
    await shows(stranger, 'Nothing to estimate yet');
  });
});
