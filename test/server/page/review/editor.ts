// The editor leans on each browser's own editing, so it runs in two. Puppeteer can drive Debian's Firefox.
import { launch } from 'puppeteer-core';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { SLOW } from '../support.ts';
import { editorText, lines, newJob } from './jobs.ts';

// No name resolves, so the browsers' own background calls stay on this machine.
const BROWSERS = {
  Chromium: {
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    args: ['--no-sandbox', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  },
  Firefox: {
    browser: 'firefox',
    executablePath: process.env.FIREFOX ?? '/usr/bin/firefox-esr',
    extraPrefsFirefox: { 'network.dns.disabled': true },
  },
};
const EDIT = 'button[aria-label^="Edit"]';

/** A new job's first segment, open in the editor. */
async function editing(browser, files, language = 'ru') {
  const { server, view, newKey, download } = await newJob(files, language);
  const page = await (await browser).newPage();
  onTestFinished(() => page.close());
  const click = (selector) => page.locator(selector).click();
  /** Each is a key, or a chord such as `Control+a`. */
  async function keys(...chords) {
    for (const chord of chords.map((text) => text.split('+'))) {
      for (const key of chord) await page.keyboard.down(key);
      for (const key of chord.reverse()) await page.keyboard.up(key);
    }
  }
  async function edit() {
    await click(EDIT);
    await page.waitForSelector('.editor:focus');
  }

  await page.goto(`${server.url}/#/${view}`);
  await page.locator('input[type="password"]').fill(await newKey({}));
  await keys('Enter');
  await edit();
  return {
    page,
    click,
    keys,
    edit,
    type: (text) => page.keyboard.type(text),
    holds: (text) => expect.poll(() => page.$eval('.editor', editorText), { timeout: 20_000 }).toBe(text),
    /** Saves, and gives the job's download. */
    async saved() {
      await keys('Enter');
      await page.waitForSelector('.badge.good');
      return download();
    },
  };
}

describe.each(Object.keys(BROWSERS))("The review's editor in %s", SLOW, (name) => {
  let running;
  const browser = () => {
    running ??= launch({ ...BROWSERS[name], timeout: SLOW.timeout });
    return running;
  };
  afterAll(async () => (await running)?.close());

  test('a typed or pasted placeholder becomes its chip, no key deletes it, and undo goes back', async () => {
    const { click, keys, type, holds, edit, saved } = await editing(browser(), { 'a.txt': 'You have {count} books.' });
    await keys('Control+a');
    await type('Hay {count} libros');
    await holds('Hay [{count}] libros');
    await keys('Control+z');
    await holds('Hay [{count}] ');
    await keys('Backspace', 'Backspace', 'Backspace');
    await holds('Hay[{count}]');
    await keys('Delete', 'x');
    await holds('Hay[{count}]x');
    await keys('Control+z', 'Control+z', 'Control+Shift+Z');
    await holds('Hay[{count}]');
    await keys('Home', 'End', 'y');
    await holds('Hay[{count}]y');

    await click('input[type="search"]');
    await type('{count}');
    await keys('Control+a', 'Control+c');
    await edit();
    await keys('Home', 'Control+v', ' ');
    await holds('[{count}] Hayy');
    await click('.editor .chip');
    await keys('End', '!');
    expect(await saved()).toBe('{count} Hayy!');
  });

  test('formatting shows as formatting, and moves with a paste or to a selection', async () => {
    const { page, click, keys, type, holds, saved } = await editing(browser(), {
      'a.md': lines('We open at **nine** daily.'),
    });
    expect(await page.$eval('.source', (source) => source.textContent)).toBe('We open at nine daily.');
    const styleOf = (span) => [span.textContent, getComputedStyle(span).fontWeight > 600];
    expect(await page.$eval('.source .formatted', styleOf)).toEqual(['nine', true]);

    await click('.source');
    await page.$eval('.source', (source) => getSelection().selectAllChildren(source));
    await keys('Control+c');
    await click('.editor');
    await keys('Control+a', 'Control+v');
    await holds('We open at <nine> daily.');
    await keys('Control+a', 'Control+x', 'a', ' ', 'Control+v');
    await holds('a We open at <nine> daily.');

    await keys('Control+a');
    await type('A las nueve');
    await keys(...Array(5).fill('Shift+ArrowLeft'));
    await click('button.chip');
    await type('diez');
    await holds('A las <diez>');
    expect(await saved()).toBe(lines('A las **diez**'));
  });

  test('right-to-left text runs from the right, also when it begins with a placeholder', async () => {
    const { page, keys, type, holds, saved } = await editing(browser(), { 'a.txt': 'Hello {name} again' }, 'he');
    await keys('Control+a');
    await type('{name} שלום לך');
    await holds('[{name}] שלום לך');
    const rightOf = (selector) => page.$eval(selector, (element) => element.getBoundingClientRect().right);
    expect((await rightOf('.editor')) - (await rightOf('.editor .chip'))).toBeLessThan(20);
    expect(await saved()).toBe('{name} שלום לך');
  });

  // Firefox's protocol has no input method.
  test.runIf(name === 'Chromium')('an input method spares chips, keeps its Enter, and is undone by words', async () => {
    const { page, keys, holds, saved } = await editing(browser(), { 'a.txt': 'Hello {name} again' }, 'ja');
    const devtools = await page.createCDPSession();
    async function compose(reading, text) {
      await devtools.send('Input.imeSetComposition', { text: reading, selectionStart: 1, selectionEnd: 1 });
      await devtools.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 229 });
      await devtools.send('Input.insertText', { text });
    }
    await keys('Control+a');
    await compose('にほん', '日本');
    await keys('End');
    await compose('さま', '様へ');
    await holds('日本[{name}]様へ');
    await keys('Control+z');
    await holds('日本[{name}]');
    expect(await saved()).toBe('日本{name}');
  });
});
