import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { makeFolder } from './folders.ts';

const root = mkdtempSync(join(tmpdir(), 'wordferry-'));
afterAll(() => rmSync(root, { recursive: true }));

it('makes every missing parent with the mode, though others make them too', async () => {
  await Promise.all(['c', 'c', 'd'].map((name) => makeFolder(join(root, 'a/b', name), 0o700)));
  expect(['a', 'a/b/c', 'a/b/d'].map((path) => statSync(join(root, path)).mode & 0o777)).toEqual([0o700, 0o700, 0o700]);
});

it('fails where a file stands in the path', async () => {
  writeFileSync(join(root, 'file'), '');
  await expect(makeFolder(join(root, 'file'))).rejects.toMatchObject({ code: 'EEXIST' });
  await expect(makeFolder(join(root, 'file/below'))).rejects.toMatchObject({ code: 'ENOTDIR' });
});

it.runIf(existsSync('/proc/self'))('fails on a file system that takes no folders', async () => {
  await expect(makeFolder('/proc/self/wordferry/state')).rejects.toMatchObject({ code: 'ENOENT' });
});
