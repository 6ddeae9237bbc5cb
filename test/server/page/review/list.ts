import { describe, expect, test } from 'vitest';
import { downloaded, inspect } from '../../../support/browser.ts';
import { paragraphs, ru } from '../../../support/server.ts';
import { button, field, file, hasFocus, makeTrouble, open, SLOW, shows } from '../support.ts';
import { editor, holds, keys, lines, newJob, press, retype, rows } from './jobs.ts';

const placesOn = (page) => page.locator('.segments .meta bdi').allInnerTexts();

describe('Review', SLOW, () => {
  test('a search sees all of 3,000 segments, keeps its place in the address, and loses no typing', async () => {
    const { tab, view } = await newJob({
      'long.txt': `${paragraphs(2998)}\n${lines('The jardín opens.', 'Dear {name}, come.')}`,
    });
    const page = await tab(view);
    await shows(page, 'Segments 1 to 50 of 3,000');
    await press(rows(page).first(), 'Edit');
    await retype(page, 'Черновик');
    for (const [search, source] of [
      ['{name}', 'Dear {name}, come.'],
      ['JARDIN', 'The jardín opens.'],
    ]) {
      await field(page, 'Search the segments').fill(search);
      await expect.poll(() => page.locator('.source').allTextContents(), SLOW).toEqual([source]);
    }

    await page.reload();
    await shows(page, 'Segments 1 to 1 of 1');
    expect(await field(page, 'Search the segments').inputValue()).toBe('JARDIN');
    await shows(page, 'This file has 1 unsaved edit');
    await button(page, 'Show').click();
    await press(rows(page).filter({ hasText: 'Unsaved' }), 'Edit');
    await holds(page, 'Черновик');
  });

  test('the keyboard approves and goes on over a page, and a correction skips no segment', async () => {
    const { tab, view, newKey } = await newJob({ 'a.txt': paragraphs(53) });
    const page = await tab(`${view}/?state=unreviewed`, await newKey({ name: 'Reviewer', role: 'editor' }));
    await press(rows(page).nth(48), 'Approve');
    await shows(page, '1 of 53 approved');
    await shows(page, 'Approved by Reviewer');
    await hasFocus(button(page, 'Edit line 97'));
    await keys(page, 'Alt+ArrowDown');
    await hasFocus(button(page, 'Edit line 99'));
    await keys(page, 'Enter');
    await hasFocus(editor(page));
    await keys(page, '!', 'Control+Enter');
    await hasFocus(editor(rows(page).filter({ hasText: 'line 101' })));
    expect(await placesOn(page)).toEqual(['line 101', 'line 103', 'line 105']);

    await keys(page, 'Escape');
    await hasFocus(button(page, 'Edit line 101'));
    await keys(page, 'Control+Enter');
    await hasFocus(button(page, 'Edit line 103'));
    await shows(page, '3 of 53 approved');
    await page.reload();
    await hasFocus(button(page, 'Edit line 103'));
    await keys(page, 'Alt+ArrowUp');
    await hasFocus(button(page, 'Edit line 95'));
  });

  test('addresses and <Intro> are taken as text, and a refusal names the placeholder', async () => {
    const { tab, view, download } = await newJob({ 'a.txt': lines('Write to us, {name}, today.') });
    const page = await tab(view);
    await press(rows(page).first(), 'Edit');
    await retype(page, 'Pulse <Intro>, {name}: a@example.com o https://example.com/es');
    await keys(page, 'Enter');
    await shows(page, /^Approved$/);
    expect(await download()).toBe(lines('Pulse <Intro>, {name}: a@example.com o https://example.com/es'));

    await press(rows(page).first(), 'Edit');
    await page.keyboard.insertText(' {name} {name}');
    await keys(page, 'Enter');
    await shows(page, '{name} appears twice');
  });

  test("a failure gives its reason, and warnings, counts and the job's status follow each correction", async () => {
    makeTrouble(
      ({ texts }) =>
        texts.some((text) => text.includes('Poison')) && { status: 400, body: { error: { message: 'Unreadable' } } },
    );
    const { tab, view } = await newJob({ 'a.txt': lines('Come at 9.', 'Poison here.') });
    const page = await tab(view);
    await shows(page, '0 of 2 approved · 1 failed');
    expect(await rows(page).first().innerText()).toMatch(/Failed.*Poison.*Unreadable/s);
    await press(rows(page).first(), 'Edit');
    await retype(page, 'Яд.');
    await keys(page, 'Control+Enter');
    await shows(page, /^1 of 2 approved$/);
    await hasFocus(editor(rows(page).last()));
    await retype(page, 'Приходите в 8.');
    await keys(page, 'Enter');
    await rows(page).last().locator('.notice.warn').waitFor();
    expect(await placesOn(page)).toEqual(['line 3', 'line 1']);

    await field(page, 'Warning').selectOption({ index: 1 });
    await shows(page, 'Segments 1 to 1 of 1');
    await press(rows(page).first(), 'Approve');
    await page.locator('.segments .notice').waitFor({ state: 'detached' });
    await press(rows(page).first(), 'Withdraw');
    await shows(page, ru('Come at 9.'));
    await open(page, 'The job');
    await shows(page, /^Done$/);
  });

  test('a file that wholly failed is reviewed, translated by hand and downloaded', async () => {
    makeTrouble(() => 'language');
    const { tab, job } = await newJob({ 'a.txt': lines('Good morning.', 'Good night.') }, 'de');
    const page = await tab(`jobs/${job}`);
    await open(page, 'Review a.txt in German');
    await shows(page, '0 of 2 approved · 2 failed');
    expect(await page.locator('.segments .notice.bad').count()).toBe(2);
    for (const [at, text] of ['Guten Morgen.', 'Gute Nacht.'].entries()) {
      await press(rows(page).nth(at), 'Edit');
      await retype(page, text);
      await keys(page, 'Enter');
      await shows(page, `${at + 1} of 2 approved`);
    }
    const { name, bytes } = await downloaded(page, 'Download');
    expect([name, String(bytes)]).toEqual(['a.de.txt', lines('Guten Morgen.', 'Gute Nacht.')]);
  });

  test('an approved sentence, a fuzzy match and the earlier wording are offered beside the editor', async () => {
    const sentence = 'Every reader can borrow five books.';
    const { tab, view, download } = await newJob({ 'a.txt': lines(sentence, `Welcome. ${sentence} Enjoy.`) });
    const page = await tab(view);
    await press(rows(page).first(), 'Edit');
    await retype(page, 'Каждый может взять пять книг.');
    await keys(page, 'Control+Enter');
    await press(page, 'Use: Fuzzy match, approved');
    await holds(page, 'Каждый может взять пять книг.');
    await press(page, 'Use: Approved sentence');
    await keys(page, 'Enter');
    await shows(page, '2 of 2 approved');
    expect(await download()).toContain(`${ru('Welcome.')} Каждый может взять пять книг. ${ru('Enjoy.')}`);

    await press(rows(page).first(), 'Edit');
    await press(page, 'Use: Edited by Test');
    await holds(page, ru(sentence));
  });

  test("find and replace, and a translator's file, change all of a job's files", async () => {
    const { tab, view, download } = await newJob({
      'a.txt': lines('One cat, one category.'),
      'b.txt': lines('A {cat} and a cat.'),
    });
    const page = await tab(view);
    await button(page, 'Replace…').click();
    await field(page, 'Find').fill(ru('cat'));
    await field(page, 'Replace with').fill('$& dog');
    await shows(page, '2 segments in 2 files will change.');
    await inspect(page, 'review-replace');
    await button(page, 'Replace all').click();
    await shows(page, '1 of 1 approved');
    expect(await download()).toBe(lines(`${ru('One')} $& dog, ${ru('one category.')}`));
    expect(await download(1)).toMatch(/\{cat\}.*\$& dog/);

    await button(page, 'Export…').click();
    await field(page, 'Format').selectOption('Excel workbook');
    const workbook = await downloaded(page, /^Export$/);
    await button(page, 'Export…').click();
    const xliff = await downloaded(page, /^Export$/);
    for (const [returned, outcome] of [
      [file(workbook.name, workbook.bytes), '0 segments approved, 0 withdrawn, 2 unchanged'],
      [file(xliff.name, String(xliff.bytes).replaceAll('dog', 'fox')), '2 segments approved'],
    ]) {
      await button(page, 'Import…').click();
      await field(page, 'XLIFF or workbook').setInputFiles(returned);
      await button(page, 'Import').click();
      await shows(page, outcome);
    }
    await shows(page, '$& fox');
    expect(await download(1)).toContain('$& fox');
  });
});
