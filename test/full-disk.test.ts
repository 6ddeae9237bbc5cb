// A limit on the size of files stands in for a disk that fills.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMAND, folder, wordferry } from './support/command.ts';

const JOB = ['--provider', 'pseudo', '--from', 'en', '--to', 'de', 'Hello there'];

function runWithRoom(bytes, cwd, args) {
  const env = { PATH: process.env.PATH, HOME: cwd, WORDFERRY_HOME: join(cwd, '.state') };
  const script = `prlimit --fsize=${bytes} "$@" >>out.txt`;
  return spawnSync('bash', ['-c', script, '--', process.execPath, COMMAND, ...args], { cwd, env, encoding: 'utf8' });
}

describe.runIf(process.platform === 'linux')('on a full disk', () => {
  test.each([[JOB], [['--help']]])('%j fails if its standard output is cut short', (args) => {
    const cwd = folder({ 'out.txt': Buffer.alloc(2_999_995) });
    expect(runWithRoom(3_000_000, cwd, args)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('standard output'),
    });
  });

  test('the advice is to free space, and only a damaged store is to be moved away', async () => {
    const cwd = folder();
    await wordferry(JOB, { cwd });
    const { stderr } = runWithRoom(1000, cwd, JOB);
    expect([stderr.includes('Free some space'), stderr.includes('Move it away')]).toEqual([true, false]);
    const damaged = folder({ '.state/wordferry.db': 'This is no database, and it is long enough to have a header.' });
    expect((await wordferry(JOB, { cwd: damaged })).stderr).toContain('Move it away');
  });
});
