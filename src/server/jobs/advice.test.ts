import { expect, it } from 'vitest';
import { forCallers } from './advice.ts';

it.each([
  ['Give it with --from.', 'Give the source language.'],
  ['If that is not Dutch, give it with --from.', 'If that is not Dutch, give the source language.'],
  ['See "wordferry languages", or pick another --provider.', 'Pick another language or provider.'],
  ["Mend it, or name the file's encoding with --encoding.", 'Mend it, or save the file as UTF-8.'],
  ['Check it; if it is text, pass --encoding.', 'Check it; if it is text, save the file as UTF-8.'],
  ['Name its columns, or with --glossary-languages en,es.', 'Name its columns, or give its two languages.'],
  ['Nothing was sent. Raise --max-cost, or translate less.', 'Nothing was sent.'],
  ['Wait, and state --quota.', 'Wait.'],
  ['Set DEEPL_AUTH_KEY, or providers.deepl.key in wordferry.yaml.', 'Set DEEPL_AUTH_KEY.'],
  ['If that is wrong, pass --no-header.', ''],
  ['"wordferry glossary check" lists them all.', ''],
  ['--force replaces them.', ''],
])('rewords: %s', (advice, reworded) => {
  expect(forCallers(`a.txt: it failed. ${advice}`)).toBe(`a.txt: it failed. ${reworded}`.trim());
});

it.each([
  'notes --from home.txt: it has no column "--to".',
  'It is old. Save it again, or convert it with "soffice --convert-to docx FILE".',
  "It is large. The server's operator can raise it with --limit batch-files=N.",
])('leaves alone: %s', (message) => expect(forCallers(message)).toBe(message));
