import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dragOnto } from '../../support/browser.ts';
import { folder } from '../../support/command.ts';
import { button, newProject, SLOW, shows } from './support.ts';

describe('Translate', SLOW, () => {
  test('files are dropped onto the page, which explains what it cannot take', async () => {
    const files = { 'one.txt': 'Hello', 'photo.png': '', 'long.txt': 'a'.repeat(4_000_001), 'two.md': '# Welcome' };
    const root = folder(files);
    const page = await (await newProject()).tab();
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
      expect.stringMatching(/^long.txt is over 3.8 MB/),
    ]);
    expect(await page.locator('.drop.over').count()).toBe(0);

    const into = page.getByLabel('Into', { exact: true });
    for (const label of ['Russian', 'German', 'Arabic', 'French', 'Italian', 'Korean', 'Polish', 'Dutch'])
      await into.selectOption({ label });
    await shows(page, 'A job takes at most 8 languages');
    expect(await into.locator('option').count()).toBe(1);
    await shows(page, 'to send, in 16 segments');
  });
});
