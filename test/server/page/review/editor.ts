import { describe, expect, test } from 'vitest';
import { visit, visitInFirefox } from '../../../support/browser.ts';
import { field, hasFocus, SLOW, shows, signIn } from '../support.ts';
import { editor, holds, keys, lines, newJob, press, retype, rows } from './jobs.ts';

async function editing(files, { open = visit, language = 'ru' } = {}) {
  const job = await newJob(files, language);
  const page = await open(`${job.server.url}/#/${job.view}`);
  await signIn(page, await job.newKey({}));
  await press(rows(page).first(), 'Edit');
  await hasFocus(editor(page));
  return { ...job, page };
}

async function save(page) {
  await page.keyboard.press('Enter');
  await shows(page, /^Approved$/);
}

describe.each([
  ['Chromium', visit],
  ['Firefox', visitInFirefox],
])("The review's editor in %s", SLOW, (_name, open) => {
  test('a typed or pasted placeholder becomes its chip, no key deletes it, and undo goes back', async () => {
    const { page, download } = await editing({ 'a.txt': lines('You have {count} books.') }, { open });
    await retype(page, 'Hay {count} libros');
    await holds(page, 'Hay [{count}] libros');
    await keys(page, 'Control+z');
    await holds(page, 'Hay [{count}] ');
    await keys(page, 'Backspace', 'Backspace', 'Backspace');
    await holds(page, 'Hay[{count}]');
    await keys(page, 'Delete', 'x');
    await holds(page, 'Hay[{count}]x');
    await keys(page, 'Control+z', 'Control+z', 'Control+Shift+z');
    await holds(page, 'Hay[{count}]');
    await editor(page).locator('.chip').click();
    await keys(page, 'y');
    await holds(page, 'Hay[{count}]y');
    await keys(page, 'Backspace', 'Home', 'End', 'z');
    await holds(page, 'Hay[{count}]z');
    await keys(page, 'Backspace');

    await field(page, 'Search the segments').fill('{count}');
    await keys(page, 'Control+a', 'Control+c');
    await press(rows(page).first(), 'Edit');
    await hasFocus(editor(page));
    await keys(page, 'Home', 'Control+v', 'Space');
    await holds(page, '[{count}] Hay');
    await save(page);
    expect(await download()).toBe(lines('{count} Hay'));
  });

  test('formatting shows as formatting, and moves with a paste or to a selection', async () => {
    const { page, download } = await editing({ 'a.md': lines('We open at **nine** daily.') }, { open });
    const source = page.locator('.source');
    expect(await source.innerText()).toBe('We open at nine daily.');
    const weight = await source.getByText('nine').evaluate((element) => getComputedStyle(element).fontWeight);
    expect(Number(weight)).toBeGreaterThan(600);

    await source.click();
    await source.evaluate((element) => getSelection().selectAllChildren(element));
    await keys(page, 'Control+c');
    await editor(page).click();
    await keys(page, 'Control+a', 'Control+v');
    await holds(page, 'We open at <nine> daily.');
    await keys(page, 'Control+a', 'Control+x', 'a', 'Space', 'Control+v');
    await holds(page, 'a We open at <nine> daily.');

    await retype(page, 'A las nueve');
    await keys(page, ...Array(5).fill('Shift+ArrowLeft'));
    await press(page, 'Formatting 1');
    await page.keyboard.type('diez');
    await holds(page, 'A las <diez>');
    await save(page);
    expect(await download()).toBe(lines('A las **diez**'));
  });

  test('right-to-left text runs from the right, also when it begins with a placeholder', async () => {
    const { page, download } = await editing({ 'a.txt': lines('Hello {name} again') }, { open, language: 'he' });
    await retype(page, '{name} שלום לך');
    await holds(page, '[{name}] שלום לך');
    const [box, chip] = [await editor(page).boundingBox(), await editor(page).locator('.chip').boundingBox()];
    expect(box.x + box.width - (chip.x + chip.width)).toBeLessThan(20);
    await save(page);
    expect(await download()).toBe(lines('{name} שלום לך'));
  });
});

test('an input method composes over a chip, keeps its own Enter, and is undone in one step', SLOW, async () => {
  const { page, download } = await editing({ 'a.txt': lines('Hello {name} again') }, { language: 'ja' });
  const devtools = await page.context().newCDPSession(page);
  async function compose(reading, text) {
    await devtools.send('Input.imeSetComposition', { text: reading, selectionStart: 1, selectionEnd: 1 });
    await devtools.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 229 });
    await devtools.send('Input.insertText', { text });
  }
  await keys(page, 'Control+a');
  await compose('にほん', '日本');
  await keys(page, 'End');
  await compose('さま', '様へ');
  await holds(page, '日本[{name}]様へ');
  await keys(page, 'Control+z');
  await holds(page, '日本[{name}]');
  await save(page);
  expect(await download()).toBe(lines('日本{name}'));
});
