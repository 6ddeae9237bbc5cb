import { describe, expect, test } from 'vitest';
import { downloaded, inspect, visit } from '../../../support/browser.ts';
import { docx, paragraph, run, textsOf } from '../../../support/office.ts';
import { serve } from '../../../support/server.ts';
import { button, file, open, order, SLOW, shows } from '../support.ts';

describe('Review, on Apertium', SLOW, () => {
  test('a Word file is estimated, translated with a glossary, corrected and downloaded', async () => {
    const server = await serve({ args: ['--provider', 'apertium'] });
    const page = await visit(server.url);
    await shows(page, 'Nothing to estimate yet');
    await open(page, 'Glossaries');
    await shows(page, 'No glossaries yet');
    await button(page, 'New glossary').click();
    await page
      .getByLabel('File', { exact: true })
      .setInputFiles(file('Library terms.csv', 'en;es\nreading room;sala de lectura\nloan;préstamo\n'));
    await button(page, 'Create').click();
    await page.getByRole('cell', { name: 'sala de lectura' }).waitFor();

    await open(page, 'Translate');
    const guide = docx([
      paragraph(run('Welcome to the river library')),
      paragraph(run('The reading room opens at '), run('nine in the morning', '<w:b/>'), run(' every day.')),
      paragraph(run('Dear {name}, your loan ends on Friday.')),
      paragraph(run('A loan of loaned books lasts three weeks.')),
      paragraph(run('zorp blick quaz fnord')),
      paragraph(run('Write to desk@example.com')),
      paragraph(run('Write to loans@example.com')),
    ]);
    await order(page, [file('Visitor guide.docx', guide)], ['Spanish']);
    await page.getByLabel('Glossary').selectOption({ label: 'Library terms' });
    await shows(page, '2 of the glossary’s 2 terms found');
    await shows(page, '26 repeated or remembered');
    await page.getByRole('img', { name: /^1 request/ }).waitFor();
    await inspect(page, 'translate');
    expect((await server.call('GET /api/usage')).body.usage).toEqual([]);

    await button(page, 'Translate').click();
    await open(page, 'Review Visitor guide.docx in Spanish');
    const rows = page.locator('.segments > li');
    expect(await rows.first().innerText()).toMatch(/zorp.*same as its source/s);
    // The term is not marked inside "loaned".
    expect(await page.locator('.source mark').allInnerTexts()).toEqual(['reading room', 'loan', 'loan']);
    expect(await page.locator('.target mark').allInnerTexts()).toEqual(['sala de lectura', 'préstamo', 'préstamo']);

    const row = rows.filter({ hasText: 'your loan ends' });
    await row.getByRole('button', { name: /^Edit/ }).click();
    // Typing over everything, and deleting, both spare the chip.
    await page.keyboard.press('Control+A');
    await page.keyboard.type('Hola');
    await page.keyboard.press('End');
    await page.keyboard.press('Backspace');
    await page.keyboard.press('End');
    await page.keyboard.type(': tu préstamo vence el viernes, ');
    await row.getByRole('button', { name: /^\{name\}/ }).click();
    await page.keyboard.type('.');
    await inspect(page, 'review');
    await page.keyboard.press('Enter');
    await shows(page, /^Approved$/);

    // Bold text that is pasted from the source is bold in the file, with no trace of its codes.
    const opening = rows.filter({ hasText: 'The reading room' });
    await opening.getByRole('button', { name: /^Edit/ }).click();
    await opening.locator('.source').selectText();
    await page.keyboard.press('Control+C');
    await opening.getByRole('textbox').click();
    await page.keyboard.press('Control+A');
    await page.keyboard.press('Control+V');
    await page.keyboard.type(' (sala de lectura)');
    await page.keyboard.press('Enter');
    await shows(page, '2 of 7 approved');

    const { name, bytes } = await downloaded(page, 'Download');
    expect(name).toBe('Visitor guide.es.docx');
    expect(textsOf(bytes)).toContain('Hola: tu préstamo vence el viernes, {name}.');
    expect(textsOf(bytes)[1]).toBe('The reading room opens at nine in the morning every day. (sala de lectura)');
    expect((await server.call('GET /metrics')).body).toMatch(/provider_requests_total.*"answered"\} 1$/m);

    const again = await server.call('POST /language/translate/v2', {
      q: 'Dear %s, your loan ends on Friday.',
      source: 'en',
      target: 'es',
      format: 'text',
    });
    expect(again.body.data.translations[0].translatedText).toContain('vence el viernes, %s.');
  });
});
