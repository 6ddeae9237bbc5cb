import { afterAll, expect, onTestFinished } from 'vitest';
import { visit } from '../../support/browser.ts';
import { startLangbly } from '../../support/doubles/langbly.ts';
import { provider, serve } from '../../support/server.ts';

/** It has characters that a URL would escape, and a header does not. */
export const OPERATOR_KEY = 'the%key^of{the}operator';
export const SLOW = { timeout: 180_000 };

let shared;
let trouble;
let projects = 0;
afterAll(async () => (await shared)?.langbly.close());

async function start() {
  const azure = await provider({ fault: (request) => trouble?.(request) });
  const langbly = await startLangbly();
  const env = { ...langbly.env, ...azure.env, WORDFERRY_API_KEY: OPERATOR_KEY };
  const args = [
    ...['apertium', 'deepl', 'langbly'].flatMap((name) => ['--offer', name]),
    '--limit',
    'upload-bytes=4000000,batch-targets=8',
  ];
  return { azure, langbly, server: await serve({ env, args }) };
}

/** A project of the test's own, on the one server, whose provider is a double of Azure. */
export async function newProject() {
  shared ??= start();
  const { server, azure, langbly } = await shared;
  const name = `project-${++projects}`;
  const call = (route, body?) => server.call(route, body, { 'x-api-key': OPERATOR_KEY, 'x-goog-user-project': name });
  const upload = async (file, content) =>
    (await call(`POST /api/uploads?name=${encodeURIComponent(file)}`, content)).body.id;
  const newKey = async (grant) => (await call('POST /api/keys', { name: 'Test', role: 'admin', ...grant })).body.secret;
  /** A tab that is signed in with `key`, by default a new administrator's. */
  async function tab(view = '', key?) {
    const page = await visit(`${server.url}/#/${view}`, { permissions: ['clipboard-read', 'clipboard-write'] });
    await signIn(page, key ?? (await newKey({})));
    await button(page, 'Sign out').waitFor();
    return page;
  }
  return { name, server, azure, langbly, call, upload, newKey, tab };
}

/** Gives the provider faults until the test ends, or until it is called again. */
export function makeTrouble(fault) {
  trouble = fault;
  onTestFinished(() => {
    trouble = undefined;
  });
}

export const file = (name, content) => ({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const field = (page, label) => page.getByLabel(label, { exact: true });
export const shows = (page, text) => page.getByText(text).first().waitFor();
export const open = (page, name) => page.getByRole('link', { name }).first().click();
export const eventually = (read) => expect.poll(read, { timeout: 30_000 });
export const clipboard = (page) => page.evaluate('navigator.clipboard.readText()');
export const hasFocus = (locator) => locator.and(locator.page().locator(':focus')).waitFor();

export async function signIn(page, key) {
  await hasFocus(field(page, 'Your key'));
  await field(page, 'Your key').fill(key);
  await page.keyboard.press('Enter');
}

/** With the keyboard, as its name is typed. */
export async function addLanguages(page, ...names) {
  for (const name of names) {
    await field(page, 'Into').fill(name);
    await page.getByRole('option', { name, selected: true }).and(page.locator('div')).waitFor();
    await page.keyboard.press('Enter');
  }
}

export async function addFiles(page, files) {
  await button(page, 'Files').click();
  await page.getByLabel('Drop files or folders here').setInputFiles(files);
}

export async function order(page, files, languages) {
  await addFiles(page, files);
  await addLanguages(page, ...languages);
}
