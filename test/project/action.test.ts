import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { folder } from '../support/command.ts';
import { configFor } from '../support/project.ts';

it("the GitHub Action's script checks and syncs", () => {
  const { run } = parse(readFileSync('action.yml', 'utf8')).runs.steps.at(-1);
  const cwd = folder({ 'wordferry.yaml': configFor('en.json', '{lang}.json', '', 'en-XA'), 'en.json': '{"a":"Open"}' });
  const step = (mode, flags = '') => {
    const inputs = { WORDFERRY_ACTION_PATH: resolve('.'), WORDFERRY_MODE: mode, WORDFERRY_ARGUMENTS: flags };
    const env = { ...inputs, PATH: process.env.PATH, HOME: cwd };
    return spawnSync('bash', ['-eo', 'pipefail', '-c', run], { cwd, env, encoding: 'utf8' });
  };
  expect(step('check')).toMatchObject({ status: 1, stdout: expect.stringMatching(/^::error file=en-XA\.json,/) });
  expect(step('sync', '--provider pseudo\n--from en-US').status).toBe(0);
  expect([step('check').status, step('push').status]).toEqual([0, 2]);
});
