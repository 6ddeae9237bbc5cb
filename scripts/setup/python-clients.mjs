// Installs Azure's and Google's Python clients, for the tests that drive the server with them.
// It needs Python with venv, and PyPI. Without them it says so, and those tests are skipped.
import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'wordferry-tests', 'python-clients');
const PACKAGES = ['azure-ai-translation-text==2.0.0', 'google-cloud-translate==3.28.0'];
const MARK = join(FOLDER, PACKAGES.join(' '));

export const PYTHON = join(FOLDER, 'bin', 'python');

export function isInstalled() {
  return existsSync(MARK);
}

if (process.argv[1] === fileURLToPath(import.meta.url) && !isInstalled()) {
  console.error("Installing Azure's and Google's Python clients…");
  try {
    execFileSync('python3', ['-m', 'venv', FOLDER], { stdio: 'pipe' });
    execFileSync(PYTHON, ['-m', 'pip', 'install', '--quiet', '--no-compile', ...PACKAGES], { stdio: 'pipe' });
    writeFileSync(MARK, '');
  } catch ({ message }) {
    console.error(`They could not be installed: ${message.trim().split('\n').at(-1)}`);
  }
}
