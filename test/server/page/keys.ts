import { describe, expect, test } from 'vitest';
import { inspect, visit } from '../../support/browser.ts';
import { serve } from '../../support/server.ts';
import { button, clipboard, field, hasFocus, newProject, OPERATOR_KEY, open, SLOW, shows, signIn } from './support.ts';

async function makeKey(page, fields) {
  await button(page, 'New key').click();
  for (const [label, text] of Object.entries(fields)) await field(page, label).fill(text);
  await page.keyboard.press('Enter');
  await page.getByRole('listitem').filter({ hasText: fields.Name }).waitFor();
  return page.locator('.secret code').innerText();
}

describe('Keys', SLOW, () => {
  test('the first key locks the server, and its maker stays signed in with it', async () => {
    const server = await serve({ args: ['--provider', 'apertium'] });
    const page = await visit(`${server.url}/#/keys`, { permissions: ['clipboard-read', 'clipboard-write'] });
    await shows(page, 'Operator in default');
    const secret = await makeKey(page, { Name: 'Front desk', Project: 'library' });
    expect((await server.call('GET /api/session')).status).toBe(401);
    await shows(page, 'Administrator in library');
    await hasFocus(button(page, 'Copy the new key'));
    await page.keyboard.press('Enter');
    await shows(page, 'Copied');
    expect(await clipboard(page)).toBe(secret);
    expect(await button(page, 'Revoke Front desk').count()).toBe(0);

    await makeKey(page, { Name: 'Reading room' });
    await shows(page, 'User in library');
    expect(await page.getByRole('listitem').filter({ hasText: 'Yours' }).innerText()).toContain('Front desk');
    await button(page, 'Revoke Reading room').click();
    await button(page, 'Revoke it').click();
    await hasFocus(page.getByRole('listitem').filter({ hasText: 'Revoked' }));
  });

  test('quotas are taken as people type them, and what is left is shown', async () => {
    const { tab, server } = await newProject();
    const page = await tab('keys');
    const limits = { Quotas: '500,000/day, 2m per month', 'Characters in one request': '50,000' };
    const secret = await makeKey(page, { Name: 'Shop', ...limits });
    await inspect(page, 'keys');
    const request = { q: 'Good morning', source: 'en', target: 'ru' };
    await server.call('POST /language/translate/v2', request, { 'x-api-key': secret });
    await page.reload();
    await shows(page, '499,988 of 500,000 characters left per day · 1,999,988 of 2,000,000 characters left per month');
    await shows(page, 'At most 50,000 characters in one request');
  });

  test('a viewer lands on Jobs, and the operator switches projects', async () => {
    const { name, tab, call, newKey } = await newProject();
    await call('POST /api/glossaries', { name: 'Only here', languages: ['en', 'es'] });
    const page = await tab('', await newKey({ role: 'viewer' }));
    await shows(page, `Viewer in ${name}`);
    await shows(page, 'No jobs yet');
    expect(await page.getByRole('navigation').getByRole('link').allInnerTexts()).toEqual([
      'Jobs',
      'Glossaries',
      'Usage',
    ]);

    await button(page, 'Sign out').click();
    await signIn(page, 'wrong ключ');
    await shows(page, 'That key is not valid');
    await inspect(page, 'sign-in');
    await signIn(page, OPERATOR_KEY);
    await open(page, 'Glossaries');
    await shows(page, 'No glossaries yet');
    await button(page, 'Switch project').click();
    await shows(page, new RegExp(`In use: .*${name}`));
    await field(page, 'Project').fill('no such name');
    await page.keyboard.press('Enter');
    await shows(page, "is not a project's id");
    await field(page, 'Project').fill(name);
    await page.keyboard.press('Enter');
    await shows(page, `Operator in ${name}`);
    await shows(page, 'Only here');
  });
});
