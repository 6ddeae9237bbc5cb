import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND, folder } from './support/command.ts';

const BUNDLE = dirname(COMMAND);
const ROOT = join(BUNDLE, '../../..');
const JOB = ['--provider', 'pseudo', '--from', 'en', '--to', 'de', 'Good morning'];

/** A copy of the package that has never run. */
function installation() {
  const root = folder({ 'package.json': readFileSync(join(ROOT, 'package.json')) });
  const bundle = join(root, 'dist/cli/launch');
  mkdirSync(bundle, { recursive: true });
  cpSync(BUNDLE, bundle, { recursive: true, filter: (path) => path !== join(BUNDLE, 'cache') });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  return { cache: join(bundle, 'cache'), run: (...flags) => node(...flags, join(bundle, 'wordferry.cjs'), ...JOB) };
}

function node(...args) {
  const home = folder();
  return execFileSync(process.execPath, args, { env: { HOME: home }, cwd: home, encoding: 'utf8', stdio: 'pipe' });
}

const translation = node(join(ROOT, 'dist/cli/main.js'), ...JOB);

test('a second run takes the bytecode that the first has left', () => {
  const { run } = installation();
  expect(run()).toBe(translation);
  const watch = `const vm = require('node:vm');
    const { runInThisContext } = vm.Script.prototype;
    vm.Script.prototype.runInThisContext = function () {
      console.log('rejected:', this.cachedDataRejected);
      return runInThisContext.call(this);
    };`;
  const said = run('--require', join(folder({ 'watch.cjs': watch }), 'watch.cjs'));
  expect(said).toContain(translation);
  // A flag that is set on a timer makes the chunks that follow it start anew, so only the first is sure to be cached.
  expect(said).toMatch(/^rejected: false/);
  expect(said).not.toContain('rejected: true');
});

test('bytecode that is cut short, or has no place to go, is done without', () => {
  const damaged = installation();
  damaged.run();
  for (const name of readdirSync(damaged.cache)) {
    const file = join(damaged.cache, name);
    writeFileSync(file, readFileSync(file).subarray(0, 200));
  }
  expect(damaged.run()).toBe(translation);

  const readOnly = installation();
  writeFileSync(readOnly.cache, '');
  expect(readOnly.run()).toBe(translation);
});

test('a Node.js that cannot require a module runs the modules', () => {
  expect(node('--no-experimental-require-module', COMMAND, ...JOB)).toBe(translation);
});

test('every package that the bundle requires can be required, and has no default export to miss', () => {
  const code = readdirSync(BUNDLE).flatMap((name) =>
    /\.cjs$/.test(name) ? readFileSync(join(BUNDLE, name), 'utf8') : [],
  );
  const named = Array.from(code.join('\n').matchAll(/\brequire\(["`]([@\w][^"`]*)["`]\)/g), ([, name]) => name);
  const packages = [...new Set(named)].filter((name) => !isBuiltin(name));
  expect(packages).toContain('fastify');
  const missed = `const require = module.constructor.createRequire(${JSON.stringify(COMMAND)});
    const hasDefault = (found) => found[Symbol.toStringTag] === 'Module' && 'default' in found;
    console.log(${JSON.stringify(packages)}.filter((name) => hasDefault(require(name))).join())`;
  expect(node('--eval', `{ ${missed} }`)).toBe('\n');
});
