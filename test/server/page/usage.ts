import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { downloaded, inspect } from '../../support/browser.ts';
import { until } from '../../support/server.ts';
import { field, makeTrouble, newProject, SLOW } from './support.ts';

describe('Usage', SLOW, () => {
  test('has exact figures for every language, and exports them', async () => {
    const { call, upload, tab } = await newProject();
    let throttles = 2;
    makeTrouble(() => throttles-- > 0 && { status: 429, headers: { 'retry-after-ms': '1' } });
    const targets = ['ar', 'de', 'es', 'fr', 'it', 'ja', 'ko', 'ru'];
    const text = 'word '.repeat(247).trim();
    await call('POST /api/jobs', { uploads: [await upload('a.txt', `${text}\n\n${text}`)], source: 'en', targets });
    await until(async () => (await call('GET /api/usage')).body.usage.filter(({ reused }) => reused).length === 8);

    const page = await tab('usage');
    await field(page, 'By').selectOption('language');
    await page.getByRole('rowheader', { name: 'Russian' }).waitFor();
    expect(await page.locator('.totals tbody td:nth-of-type(1)').allInnerTexts()).toEqual(targets.map(() => '1,234'));
    const [characters, , reused, throttled] = await page.locator('.chart .figure').allInnerTexts();
    expect([characters, reused, throttled]).toEqual(['9,872', '9,872', '2']);
    await inspect(page, 'usage');

    const rows = parse((await downloaded(page, 'Export as CSV')).bytes, { bom: true, columns: true });
    const bought = rows
      .filter((row) => row.characters !== '0')
      .map((row) => `${row.provider} ${row.language} ${row.characters}`);
    expect(bought.sort()).toEqual(targets.map((tag) => `azure ${tag} 1234`));
  });
});
