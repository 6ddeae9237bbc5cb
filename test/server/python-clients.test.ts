import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { isInstalled, PYTHON } from '../../scripts/setup/python-clients.mjs';
import { folder } from '../support/command.ts';
import { provider, ru, serve } from '../support/server.ts';

const TEXT = 'The red house';

test.runIf(isInstalled())("Azure's and Google's Python clients work unchanged", { timeout: 120_000 }, async () => {
  const cwd = folder({ 'buckets/in/a.txt': TEXT, 'buckets/out/.keep': '' });
  const server = await serve({ cwd, env: (await provider()).env });
  const args = ['test/support/python-clients.py', server.url, String(server.grpcPort), TEXT];
  const { stdout } = await promisify(execFile)(PYTHON, args, { env: { NO_GCE_CHECK: 'true' } });
  const v3 = { text: ru(TEXT), batch: TEXT.length, refusal: 'invalid-request' };
  expect(JSON.parse(stdout)).toEqual({
    azure: { text: ru(TEXT), language: 'Russian', refusal: 400 },
    grpc: v3,
    rest: v3,
    v2: ru(TEXT),
  });
});
