// The steps that turn a fresh checkout into a working one. Each does nothing if its work is done.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Resolves with whether it succeeded. Its output goes to standard error, since standard output may be a translation. */
function run(command, args) {
  const options = { cwd: ROOT, stdio: ['ignore', 2, 2] };
  const child = spawn(command, args, { ...options, shell: process.platform === 'win32' && command === 'npm' });
  return new Promise((resolve) => child.on('error', () => resolve(false)).on('close', (code) => resolve(code === 0)));
}

function stop(message) {
  console.error(message);
  process.exit(1);
}

function changedAt(path) {
  const full = join(ROOT, path);
  if (!existsSync(full)) return 0;
  if (!statSync(full).isDirectory()) return statSync(full).mtimeMs;
  return Math.max(0, ...readdirSync(full).map((name) => changedAt(join(path, name))));
}

export async function installPackages() {
  // A linked folder is another checkout's, and `npm ci` would empty it.
  if (lstatSync(join(ROOT, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json')) return;
  console.error('Installing packages…');
  const flags = ['--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--no-progress'];
  if (!(await run('npm', ['ci', ...flags]))) stop('npm ci failed: see its messages above.');
}

export async function build() {
  if (changedAt('dist/bin/wordferry.js') >= Math.max(...['src', 'web', 'scripts', 'package.json'].map(changedAt)))
    return;
  console.error('Building…');
  if (!(await run(process.execPath, ['scripts/build.mjs']))) stop('The build failed: see its messages above.');
}

function isInstalled(name) {
  return spawnSync('dpkg-query', ['-W', '-f=${db:Status-Status}', name], { encoding: 'utf8' }).stdout === 'installed';
}

let lastInstall = Promise.resolve(true);

/** Resolves with whether they are all there afterwards. apt does one thing at a time. */
export function installDebian(packages) {
  lastInstall = lastInstall.then(() => aptInstall(packages));
  return lastInstall;
}

async function aptInstall(packages) {
  const missing = packages.filter((name) => !isInstalled(name));
  if (missing.length === 0) return true;
  if (spawnSync('apt-get', ['--version']).status !== 0) return false;
  console.error(`Installing ${missing.join(', ')}…`);
  const sudo = process.getuid() === 0 ? [] : ['sudo', ...(process.stdin.isTTY ? [] : ['--non-interactive'])];
  const apt = (...args) => {
    const [command, ...rest] = [...sudo, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args];
    return run(command, rest);
  };
  await apt('update');
  return apt('-o', 'DPkg::Lock::Timeout=300', 'install', '--yes', '--no-install-recommends', ...missing);
}
