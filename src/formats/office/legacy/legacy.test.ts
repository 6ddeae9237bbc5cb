import { expect, it } from 'vitest';
import { localize } from '../../../../test/support/locale.ts';
import { docx, textsOf } from '../../../../test/support/office.ts';

const COMPOUND_FILE = Buffer.from('d0cf11e0a1b11ae1', 'hex');

it('reads a modern file that has an old extension', async () => {
  expect(textsOf((await localize('a.doc', docx(['Hello']))).bytes)).toEqual(['HELLO']);
});

it.each([
  ['damaged-file', COMPOUND_FILE],
  ['damaged-file', '<html>Hello</html>'],
  ['encrypted-file', Buffer.concat([COMPOUND_FILE, Buffer.from('EncryptedPackage\0', 'utf16le')])],
])('refuses a file as %s without converting it', async (code, bytes) => {
  await expect(localize('a.doc', bytes)).rejects.toMatchObject({ code });
});
