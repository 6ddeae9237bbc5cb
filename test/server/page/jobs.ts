import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { downloaded, inspect } from '../../support/browser.ts';
import { folder } from '../../support/command.ts';
import { paragraphs, ru, until } from '../../support/server.ts';
import { button, field, file, hasFocus, makeTrouble, newProject, open, SLOW, shows } from './support.ts';

/** Starts a job from English, and opens it. */
async function startJob(files, targets) {
  const project = await newProject();
  const uploads = [];
  for (const [name, content] of Object.entries(files)) uploads.push(await project.upload(name, content));
  const { name } = (await project.call('POST /api/jobs', { uploads, source: 'en', targets })).body;
  return { ...project, page: await project.tab(`jobs/${name}`) };
}

const zipOf = async (page) => unzipSync((await downloaded(page, 'Download all as a zip')).bytes);

describe('Jobs', SLOW, () => {
  test('a retry shows its estimate, and completes the one job', async () => {
    makeTrouble(({ texts, languages }) =>
      languages.includes('de') || (texts.includes('Poison') && languages.includes('ru')) ? 'refused' : undefined,
    );
    const hostile = '<img src=x onerror=alert(1)>.txt';
    const { page, azure, call } = await startJob({ 'notes.txt': 'Fine\n\nPoison', [hostile]: 'Hello' }, ['ru', 'de']);
    await shows(page, 'Partly done');
    await shows(page, /line 3: .*invalid/);
    await inspect(page, 'job');
    expect(await page.locator('main img').count()).toBe(0);

    makeTrouble(undefined);
    const before = azure.bill.characters;
    await button(page, 'Retry 3 translations').press('Enter');
    await shows(page, 'to send, in 5 segments');
    await inspect(page, 'retry');
    expect(azure.bill.characters).toBe(before);
    await button(page, 'Retry').press('Enter');
    await shows(page, /^Done$/);
    await hasFocus(page.getByRole('heading', { level: 1 }));
    expect(azure.bill.characters - before).toBe('PoisonFinePoisonHello'.length);
    expect(await page.locator('.overview .figure').allInnerTexts()).toEqual(['30', '0', '$0.0003']);

    const archive = await zipOf(page);
    expect(Object.keys(archive)).toEqual(['ru/notes.txt', 'de/notes.txt', `ru/${hostile}`, `de/${hostile}`]);
    expect(strFromU8(archive['ru/notes.txt'])).toBe(ru('Fine\n\nPoison'));
    await open(page, `Review ${hostile} in German`);
    await page.locator('.segments').getByText('Hello', { exact: true }).first().waitFor();
    expect((await call('GET /api/jobs')).body.jobs).toMatchObject([
      { state: 'SUCCEEDED', unfinished: 0, fileCount: 2 },
    ]);
    await open(page, 'Jobs');
    await shows(page, 'notes.txt and 1 more');
    await inspect(page, 'jobs');
  });

  test('broken files are replaced or dropped, until the job is done', async () => {
    const { page } = await startJob({ 'menu.json': '{"a" "Open"}', 'lost.docx': 'No Word file' }, ['ru', 'de']);
    await button(page, 'Retry 4 translations').waitFor();
    expect(await page.locator('main').innerText()).not.toContain('index.csv');
    await button(page, 'Drop lost.docx').click();
    await hasFocus(button(page, 'Restore lost.docx'));

    await button(page, 'Retry 2 translations').click();
    await field(page, 'In place of menu.json').waitFor();
    await field(page, 'In place of menu.json').setInputFiles(file('menu-mended.json', '{"a": "Open"}'));
    await shows(page, 'to send, in 2 segments');
    await button(page, 'Retry').click();
    await shows(page, /^Done$/);
    const archive = await zipOf(page);
    expect(Object.keys(archive)).toEqual(['ru/menu-mended.json', 'de/menu-mended.json']);
    expect(strFromU8(archive['ru/menu-mended.json'])).toBe(`{"a": "${ru('Open')}"}`);

    await button(page, 'Restore lost.docx').click();
    await shows(page, 'Partly done');
  });

  test('a job says what it waits for, and how far each file got when it was cancelled', async () => {
    let requests = 0;
    makeTrouble(() => requests++ > 0 && 'unavailable');
    const { page } = await startJob({ 'long.txt': paragraphs(1000) }, ['ru']);
    await shows(page, /Translating, [1-9]\d?%/);
    await shows(page, /azure.*50\d|50\d.*azure|azure.*unavailable/i);
    await button(page, 'Cancel').click();
    await shows(page, 'Cancelled');
    await shows(page, /^Stopped at [1-9]\d?%$/);
    await hasFocus(page.getByRole('heading', { level: 1 }));
  });

  test('two downloads run at once, and unzip reads the names in the zip', async () => {
    const { page } = await startJob({ 'año.txt': 'Year', 'b.txt': 'Day' }, ['ru']);
    const held = [];
    const names = [];
    await page.route(/files\/0\/ru$/, (route) => held.push(route));
    page.on('download', (download) => names.push(download.suggestedFilename()));
    await button(page, 'Download año.txt in Russian').click();
    await downloaded(page, 'Download b.txt in Russian');
    await held[0].continue();
    await until(() => names.length === 2);
    expect(names).toEqual(['b.ru.txt', 'año.ru.txt']);

    const cwd = folder({ 'all.zip': (await downloaded(page, 'Download all as a zip')).bytes });
    execFileSync('unzip', ['-q', 'all.zip'], { cwd, env: { PATH: process.env.PATH, LANG: 'C.UTF-8' } });
    expect(readFileSync(join(cwd, 'ru/año.txt'), 'utf8')).toBe(ru('Year'));
  });
});
