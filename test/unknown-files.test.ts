import { expect, test } from 'vitest';
import { folder, wordferry } from './support/command.ts';

test('the command refuses a file of code with the way out, and --format text forces it', async () => {
  const cwd = folder({ 'a.py': 'print("Hello there")\n' });
  const run = (...flags) =>
    wordferry(['--provider', 'pseudo', '--from', 'en', '--to', 'es', '-f', 'a.py', ...flags], { cwd });
  expect(await run()).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/a\.py: it is code.*--format to text/),
  });
  expect(await run('--format', 'text')).toMatchObject({ code: 0, stdout: expect.not.stringContaining('Hello') });
});
