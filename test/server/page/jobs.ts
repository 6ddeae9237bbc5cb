import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { downloaded, inspect } from '../../support/browser.ts';
import { ru } from '../../support/server.ts';
import { button, file, makeTrouble, newProject, open, order, SLOW, shows } from './support.ts';

describe('Jobs', SLOW, () => {
  test('failures are explained and retried alone, and hostile names stay text', async () => {
    makeTrouble(({ texts, languages }) => languages.includes('ru') && texts.includes('Poison') && 'refused');
    const { tab, azure } = await newProject();
    const page = await tab();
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

    makeTrouble(undefined);
    const before = azure.bill.orders.length;
    await button(page, 'Retry 1 translation').click();
    await shows(page, /^Done$/);
    expect((await downloaded(page, 'Download notes.txt in Russian')).bytes.toString()).toBe(ru('Fine\n\nPoison'));
    expect(azure.bill.orders.slice(before)).toMatchObject([{ texts: ['Poison'], languages: ['ru'] }]);

    await open(page, 'Jobs');
    await shows(page, 'Typed text.txt and 2 more');
    await inspect(page, 'jobs');
  });

  test('a running job can be cancelled', async () => {
    makeTrouble(() => 'hang');
    const page = await (await newProject()).tab();
    await order(page, [file('slow.txt', 'This one takes its time')], ['Russian']);
    await button(page, 'Translate').click();
    await shows(page, 'Translating, 0%');
    await button(page, 'Cancel').click();
    await shows(page, 'Cancelled');
  });
});
