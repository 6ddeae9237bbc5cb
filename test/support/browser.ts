// Real Chromium, as Debian installs it.
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';

let browser;
afterAll(async () => (await browser)?.close());

/** A fresh tab. The test fails if the page throws, breaks its security policy or asks another origin for anything. */
export async function visit(url, options = {}) {
  browser ??= chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    // No name resolves, so the browser's own background calls stay on this machine.
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const page = await (await browser).newPage({ viewport: { width: 1200, height: 800 }, ...options });
  const mishaps = [];
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('console', (line) => /Content Security Policy|Trusted/.test(line.text()) && mishaps.push(line.text()));
  page.on('request', (request) => request.url().includes(new URL(url).host) || mishaps.push(request.url()));
  onTestFinished(async () => {
    await page.context().close();
    expect(mishaps).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** Axe finds nothing in light or dark, and a phone need not scroll sideways, even with large text. `SCREENSHOTS=DIR` keeps pictures. */
export async function inspect(page, name) {
  await page.evaluate(axe.source);
  for (const [width, colorScheme, textSize] of [
    [320, 'dark', '150%'],
    [1200, 'light', ''],
  ]) {
    await page.evaluate(`document.documentElement.style.fontSize = '${textSize}'`);
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate('axe.run({ preload: false })');
    expect(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      `${name} at ${width}`,
    ).toEqual([]);
    const { SCREENSHOTS } = process.env;
    if (SCREENSHOTS)
      await page.screenshot({ path: `${SCREENSHOTS}/${name}-${width}.png`, caret: 'initial', fullPage: width < 400 });
    expect(await page.evaluate('document.documentElement.scrollWidth'), name).toBeLessThanOrEqual(width);
    expect(await page.evaluate(brokenWords), name).toEqual([]);
  }
}

/** Runs in the page. Finds the words of up to 12 letters that are split over two lines. */
function brokenWords() {
  const broken = [];
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const node = texts.currentNode;
    for (const { 0: word, index } of node.parentElement.closest('code')
      ? []
      : node.data.matchAll(/\b[a-z]{2,12}\b/gi)) {
      const range = new Range();
      range.setStart(node, index);
      range.setEnd(node, index + word.length);
      if (new Set(Array.from(range.getClientRects(), ({ top }) => top)).size > 1) broken.push(word);
    }
  }
  return broken;
}

export async function downloaded(page, button) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button }).click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Drags files from the disk onto an element, through the browser's own input. Call the result to let go. */
export async function dragOnto(locator, files) {
  const { x, y, width, height } = await locator.boundingBox();
  const devtools = await locator.page().context().newCDPSession(locator.page());
  const drag = { x: x + width / 2, y: y + height / 2, data: { items: [], files, dragOperationsMask: 1 } };
  for (const type of ['dragEnter', 'dragOver']) await devtools.send('Input.dispatchDragEvent', { type, ...drag });
  return () => devtools.send('Input.dispatchDragEvent', { type: 'drop', ...drag });
}
