// Installs the package as a stranger would, from its tarball and from a git URL, and uses each copy.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { lstatSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { tsImport } from 'tsx/esm/api';
import { build, ROOT } from './setup/steps.mjs';

const MOST_MEGABYTES = 150;

const PROGRAM = `
import { createTranslator, planRequests, type Report } from 'wordferry';
const translator = createTranslator();
const { texts, report } = await translator.translateTexts(['The house'], { from: 'en', to: 'es' });
await translator.close();
const status: Report['status'] = report.status;
// @ts-expect-error The types are real, and not any.
const wrong: string = planRequests([], { maxCharacters: 1, maxTexts: 1 }).lowerBound;
console.log(texts[0]?.translations.es, status, wrong);
`;

const scratch = mkdtempSync(join(tmpdir(), 'wordferry-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const env = {
  ...process.env,
  WORDFERRY_HOME: join(scratch, 'state'),
  WORDFERRY_MODELS: join(scratch, 'models'),
  WORDFERRY_PROVIDER: 'apertium',
};
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const tool = (name) => join(ROOT, 'node_modules/.bin', name);

function megabytesIn(folder) {
  const sizes = readdirSync(folder, { recursive: true }).map((path) => lstatSync(join(folder, path)));
  return Math.round(sizes.reduce((total, entry) => total + (entry.isFile() ? entry.size : 0), 0) / 1e6);
}

async function checkPage(cwd, command) {
  const server = spawn(command, ['serve', '--port', '0', '--grpc-port', '0'], { cwd, env, timeout: 60_000 });
  try {
    let url;
    for await (const line of createInterface(server.stderr)) {
      url = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
      if (url) break;
    }
    const page = await (await fetch(url)).text();
    const script = /<script[^>]* src="([^"]+)"/.exec(page)?.[1];
    assert(script, 'the server has no page');
    assert.match((await fetch(new URL(script, url))).headers.get('content-type'), /javascript/);
  } finally {
    if (server.kill()) await once(server, 'exit');
  }
}

async function checkInstall(name, source) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  run(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  const megabytes = megabytesIn(join(cwd, 'node_modules'));
  const installed = readdirSync(join(cwd, 'node_modules'), { recursive: true });
  assert(!installed.some((path) => path.endsWith('config.gypi')), 'the install compiled an addon');
  assert(!installed.includes('onnxruntime-node'), 'the install has the native ONNX Runtime');
  assert(megabytes < MOST_MEGABYTES, `the install takes ${megabytes} MB`);

  const command = join(cwd, 'node_modules/.bin/wordferry');
  run(cwd, command, '--to', 'es', '-f', join(ROOT, 'examples'), '-o', 'out/{path}');
  assert.match(readFileSync(join(cwd, 'out/welcome.txt'), 'utf8'), /La biblioteca abre/);
  await checkPage(cwd, command);
  const translated = run(cwd, command, '-p', 'local', '--model', model, '--from', 'en', '--to', 'es', 'The boat');
  assert.equal(translated, `${shifted('The boat', 1)}\n`);

  writeFileSync(join(cwd, 'program.ts'), PROGRAM);
  run(cwd, tool('tsc'), '--strict', '--module', 'nodenext', '--target', 'es2023', 'program.ts');
  assert.equal(run(cwd, process.execPath, 'program.js'), 'La casa done 0\n');
  console.log(`ok  from ${name}: the command, the page, a local model and the library work, in ${megabytes} MB`);
}

await build();
const { cipherModel, shifted } = await tsImport('../test/support/models/generate.ts', import.meta.url);
const model = await cipherModel(join(scratch, 'model'), (letter) => shifted(letter, 1));
run(ROOT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
const tarball = join(
  scratch,
  readdirSync(scratch).find((name) => name.endsWith('.tgz')),
);
run(ROOT, tool('publint'), '--strict', tarball);
run(ROOT, tool('attw'), '--profile', 'esm-only', tarball);
console.log('ok  publint and Are the Types Wrong');
await checkInstall('tarball', tarball);
await checkInstall('git', `git+${pathToFileURL(ROOT)}`);
