import { expect } from 'vitest';
import { until } from '../../../support/server.ts';
import { newProject } from '../support.ts';

export const lines = (...texts) => `${texts.join('\n\n')}\n`;
export const rows = (page) => page.locator('.segments > li');
export const editor = (page) => page.getByRole('textbox', { name: 'Translation' });
export const press = (row, name) => row.getByRole('button', { name: new RegExp(`^${name}`) }).click();

/** A finished job of a new project. `view` is the review of its first file. */
export async function newJob(files, language = 'ru') {
  const project = await newProject();
  const { call, upload } = project;
  const uploads = await Promise.all(Object.entries(files).map(([name, content]) => upload(name, content)));
  const { name } = (await call('POST /api/jobs', { uploads, source: 'en', targets: [language] })).body;
  await until(async () => (await call(`GET /api/jobs/${name}`)).body.endedAt);
  const output = (file = 0) => `/api/jobs/${name}/files/${file}/${language}`;
  const download = async (file = 0) => (await call(`GET ${output(file)}`)).body;
  return { ...project, job: name, view: `jobs/${name}/0/${language}`, output, download };
}

/** Runs in the page. Gives the editor's text, with a chip in square brackets and formatting in angle brackets. */
export function editorText(element) {
  return Array.from(element.childNodes, (node) => {
    const kind = node.dataset?.code?.split(' ')[0];
    return { open: '<', close: '>', word: `[${node.textContent}]` }[kind] ?? node.textContent;
  }).join('');
}

export const holds = (page, text) =>
  expect.poll(() => editor(page).evaluate(editorText), { timeout: 20_000 }).toBe(text);

export async function keys(page, ...names) {
  for (const name of names) await page.keyboard.press(name);
}

export async function retype(page, text) {
  await page.keyboard.press('Control+a');
  await page.keyboard.type(text);
}
