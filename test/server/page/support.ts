import { onTestFinished } from 'vitest';
import { visit } from '../../support/browser.ts';
import { provider, serve } from '../../support/server.ts';

/** It has characters that a URL would escape, and a header does not. */
export const OPERATOR_KEY = 'the%key^of{the}operator';
export const SLOW = { timeout: 180_000 };

let shared;
let trouble;
let projects = 0;

async function start() {
  const azure = await provider({ fault: (request) => trouble?.(request) });
  const env = { ...azure.env, WORDFERRY_API_KEY: OPERATOR_KEY };
  const args = ['--offer', 'apertium', '--offer', 'deepl', '--limit', 'upload-bytes=4000000,batch-targets=8'];
  return { azure, server: await serve({ env, args }) };
}

/** A project of the test's own, on the one server, whose provider is a double of Azure. */
export async function newProject() {
  shared ??= start();
  const { server, azure } = await shared;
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
  return { name, server, azure, call, upload, newKey, tab };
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
export const clipboard = (page) => page.evaluate('navigator.clipboard.readText()');
export const hasFocus = (locator) => locator.and(locator.page().locator(':focus')).waitFor();

export async function signIn(page, key) {
  await hasFocus(field(page, 'Your key'));
  await field(page, 'Your key').fill(key);
  await page.keyboard.press('Enter');
}

export async function order(page, files, languages) {
  await page.getByLabel('Drop files here').setInputFiles(files);
  await shows(page, files.at(-1).name);
  for (const label of languages) await page.getByLabel('Into', { exact: true }).selectOption({ label });
}
