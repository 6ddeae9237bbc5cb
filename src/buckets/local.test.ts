import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder } from '../../test/support/command.ts';
import { fileOutput } from '../files/file-output.ts';
import { openBuckets } from './buckets.ts';
import { parseWildcard } from './wildcard.ts';

function linked() {
  const root = folder({ 'mine/a.txt': 'mine', 'theirs/b.txt': 'theirs' });
  symlinkSync('a.txt', join(root, 'mine/inside.txt'));
  symlinkSync('../theirs/b.txt', join(root, 'mine/outside.txt'));
  symlinkSync('../theirs/new.txt', join(root, 'mine/dangling.txt'));
  symlinkSync('../theirs', join(root, 'mine/door'));
  return { root, buckets: openBuckets({ folder: root }) };
}

test('a link is followed and listed only while it stays in its bucket', async () => {
  const { buckets } = linked();
  const names = [];
  for await (const { name } of buckets.list('gs://mine/')) names.push(name);
  expect(names).toEqual(['gs://mine/a.txt', 'gs://mine/inside.txt']);
  expect(String(await (await buckets.input('s3://mine/inside.txt')).bytes())).toBe('mine');
});

test.each(['outside.txt', 'dangling.txt', 'door/b.txt', 'door/new/c.txt'])(
  'the link in %s leads nowhere',
  async (key) => {
    const { root, buckets } = linked();
    const uri = `gs://mine/${key}`;
    await expect(buckets.input(uri)).rejects.toMatchObject({ fault: 'denied' });
    await expect(buckets.output(uri).commit()).rejects.toMatchObject({ fault: 'denied' });
    await expect(buckets.delete(uri)).rejects.toMatchObject({ fault: 'denied' });
    expect(readdirSync(join(root, 'theirs'))).toEqual(['b.txt']);
    expect(readFileSync(join(root, 'theirs/b.txt'), 'utf8')).toBe('theirs');
  },
);

test("a link does not lead into another project's folder of the same bucket", async () => {
  const root = folder({ 'docs/mine/deep/a.txt': 'mine', 'docs/theirs/b.txt': 'theirs' });
  symlinkSync('deep/a.txt', join(root, 'docs/mine/inside.txt'));
  symlinkSync('../theirs/b.txt', join(root, 'docs/mine/outside.txt'));
  symlinkSync('../theirs', join(root, 'docs/mine/door'));
  const buckets = openBuckets({ folder: root });
  const names = [];
  for await (const { name } of buckets.list('gs://docs/mine/')) names.push(name);
  expect(names).toEqual(['gs://docs/mine/deep/a.txt', 'gs://docs/mine/inside.txt']);
  for (const key of ['outside.txt', 'door/b.txt']) {
    await expect(buckets.input(`gs://docs/mine/${key}`)).rejects.toMatchObject({ fault: 'denied' });
  }
  await expect(buckets.output('gs://docs/mine/door/new.txt').commit()).rejects.toMatchObject({ fault: 'denied' });
  await expect(buckets.list('gs://docs/mine/door/').next()).rejects.toMatchObject({ fault: 'denied' });
});

test('a failed write leaves no draft', async () => {
  const root = folder({ 'mine/taken/a.txt': '' });
  const output = openBuckets({ folder: root }).output('gs://mine/taken');
  await output.write(Buffer.from('x'));
  await expect(output.commit()).rejects.toThrow('gs://mine/taken: it cannot be written: a folder has that name');
  expect(readdirSync(join(root, 'mine'))).toEqual(['taken']);
});

test.runIf(process.platform === 'linux')('a full disk is named', async () => {
  const output = fileOutput('/dev/full');
  await output.write(Buffer.from('x'));
  await expect(output.commit()).rejects.toMatchObject({ fault: 'full', message: /the disk is full/ });
});

test('a wildcard does not backtrack', () => {
  expect(parseWildcard(`${'*a'.repeat(200)}b`).matches('a'.repeat(1000))).toBe(false);
});
