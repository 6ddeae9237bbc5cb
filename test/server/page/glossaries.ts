import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { downloaded, inspect } from '../../support/browser.ts';
import { button, eventually, field, file, hasFocus, newProject, open, SLOW, shows } from './support.ts';

const cells = (page) => page.locator('.entries tbody td:not(.slim)').allInnerTexts();

async function pick(page, name, content) {
  await open(page, 'Glossaries');
  await button(page, 'New glossary').click();
  await field(page, 'File').setInputFiles(file(name, content));
}

async function create(page) {
  await button(page, 'Create').click();
  await button(page, 'Export').waitFor();
}

async function exported(page, format) {
  await button(page, 'Export').click();
  await field(page, 'Format').selectOption(format);
  return downloaded(page, 'Download');
}

describe('Glossaries', SLOW, () => {
  test('the preview shows what was guessed and dropped, and takes corrections', async () => {
    const page = await (await newProject()).tab();
    await pick(page, 'Terms.csv', iconv.encode('en;de;Polsih\nbook;Buch;książka\nbook;Band;tom\n', 'win1250'));
    await shows(page, 'the column "Polsih" is ignored');
    await shows(page, /was read as windows-1252.*name its encoding with “Encoding”/);
    await shows(page, '"book" is "Band" here, but "Buch" at line 2');
    await inspect(page, 'new-glossary');

    await field(page, 'Encoding').selectOption('windows-1250');
    await field(page, 'Polsih').selectOption({ label: 'Polish' });
    await shows(page, '2 entries in English, German, Polish');
    await create(page);
    await eventually(() => cells(page)).toEqual(['book', 'Buch', 'książka', '', 'book', 'Band', 'tom', '']);
  });

  test('three columns with no header are named in the preview, and a YAML export comes back whole', async () => {
    const page = await (await newProject()).tab();
    await pick(page, 'Bare.csv', 'bill,factura,facture\ntip,propina,pourboire\n');
    await shows(page, 'does not name the language of every column');
    expect(await button(page, 'Create').isDisabled()).toBe(true);
    for (const [at, tag] of ['en', 'es', 'fr'].entries()) await field(page, `Column ${at + 1}`).selectOption(tag);
    await create(page);

    const { name, bytes } = await exported(page, 'yaml');
    await pick(page, name, bytes);
    await shows(page, '2 entries in English, Spanish, French');
    await create(page);
    await eventually(() => cells(page)).toEqual(['bill', 'factura', 'facture', '', 'tip', 'propina', 'pourboire', '']);
  });

  test('two editors keep each other’s changes, and a term has one entry', async () => {
    const project = await newProject();
    const [ann, bo] = [await project.tab('glossaries'), await project.tab('glossaries')];
    await button(ann, 'New glossary').click();
    await field(ann, 'Source language').selectOption('en');
    await field(ann, 'Target language').selectOption('es');
    await create(ann);
    expect((await exported(ann, 'csv')).bytes.toString()).toBe('\ufeffen,es\r\n');
    for (const spanish of ['factura', 'cuenta']) {
      await button(ann, 'Add an entry').click();
      await field(ann, 'English').fill('bill');
      await field(ann, 'Spanish').fill(spanish);
      await button(ann, 'Save').click();
    }
    await shows(ann, 'Another entry already translates "bill" into Spanish, as "factura"');
    await button(ann, 'Cancel').click();

    await bo.goto(ann.url());
    async function editAtOnce(...changes) {
      for (const page of [ann, bo]) await button(page, 'Edit bill').click();
      for (const [page, label, text] of changes) {
        await field(page, label).fill(text);
        await Promise.all([page.waitForResponse(/entries/), button(page, 'Save').click()]);
      }
    }
    await editAtOnce([ann, 'Spanish', 'nota'], [bo, 'Description', 'to pay']);
    await eventually(() => cells(bo)).toEqual(['bill', 'nota', 'to pay']);
    await hasFocus(button(bo, 'Edit bill'));

    await editAtOnce([ann, 'Spanish', 'recibo'], [bo, 'Spanish', 'cuenta']);
    await shows(bo, 'Someone else has changed this entry: Spanish is now “recibo”');
    await button(bo, 'Save').click();
    await eventually(() => cells(bo)).toEqual(['bill', 'cuenta', 'to pay']);
  });

  test('long cells in many languages are shown whole', async () => {
    const languages = 'en,es,fr,de,it,pt,nl,pl,sv,da,fi,cs'.split(',');
    const long = 'the general terms and conditions of sale and delivery that apply to business customers';
    const page = await (await newProject()).tab();
    await pick(page, 'Wide.csv', `${languages}\n${languages.map((tag) => `${long} ${tag}`)}\n`);
    await create(page);
    await shows(page, `${long} cs`);
    await inspect(page, 'wide-glossary');
    const isCut = (all) =>
      all.some((cell) => cell.scrollWidth > cell.clientWidth || cell.scrollHeight > cell.clientHeight);
    expect(await page.getByRole('cell').evaluateAll(isCut)).toBe(false);
  });

  test('100,000 entries are paged, searched, edited and exported', async () => {
    const rows = Array.from({ length: 100_000 }, (_, at) => `term ${at},مصطلح ${at}`);
    const page = await (await newProject()).tab();
    await pick(page, 'Large.csv', `en,ar\n${rows.join('\n')}`);
    await create(page);
    await shows(page, '1 to 100 of 100,000 entries');
    await button(page, 'Last').click();
    await shows(page, 'term 99999');
    await hasFocus(button(page, 'Last'));

    await field(page, 'Search the entries').fill('TERM 5432');
    await shows(page, '11 entries found');
    expect(await page.getByText('مصطلح 54321').evaluate((cell) => cell.matches(':dir(rtl)'))).toBe(true);
    await inspect(page, 'glossary');
    await button(page, 'Edit term 54321').click();
    await field(page, 'Description').fill('=1+1');
    await button(page, 'Save').click();
    await page.getByRole('cell', { name: '=1+1' }).waitFor();
    const csv = (await exported(page, 'csv')).bytes.toString();
    expect(csv.trim().split('\n')).toHaveLength(100_001);
    expect(csv).toMatch(/term 54321,مصطلح 54321,"?'=1\+1/);
  });
});
