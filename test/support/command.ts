import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const COMMAND = fileURLToPath(new URL('../../dist/bin/wordferry.js', import.meta.url));

const folders = [];
afterAll(() => {
  for (const path of folders) rmSync(path, { recursive: true, force: true });
});

/** A new folder with these files, removed after the test file. */
export function folder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'wordferry-test-'));
  folders.push(root);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

/** Runs the built command with `cwd` as its home. The promise carries the process as `child`. */
export function wordferry(args, { cwd = folder(), env = {}, input = '' } = {}) {
  const home = { HOME: cwd, WORDFERRY_HOME: join(cwd, '.state'), PATH: process.env.PATH, LANG: 'C.UTF-8' };
  const offline = { METADATA_SERVER_DETECTION: 'none', AWS_EC2_METADATA_DISABLED: 'true', HF_HUB_OFFLINE: '1' };
  const child = spawn(process.execPath, [COMMAND, ...args], { cwd, env: { ...home, ...offline, ...env } });
  child.stdin.on('error', () => {}).end(input);
  const collect = (stream) => {
    const chunks = [];
    stream.on('data', (chunk) => chunks.push(chunk));
    return () => Buffer.concat(chunks).toString();
  };
  const [stdout, stderr] = [collect(child.stdout), collect(child.stderr)];
  const ended = new Promise((resolve) => {
    child.on('close', (code) => resolve({ code, stdout: stdout(), stderr: stderr() }));
  });
  return Object.assign(ended, { child });
}
