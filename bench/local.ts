// The local provider beside CTranslate2 and transformers.js, on the same weights in 8 bits and on the same threads.
// `tsx bench/local.ts FILE` takes English sentences of your own, one on each line. The peers are installed into
// node_modules/.cache, which needs Python. BENCH_PYTHON names an interpreter that has their packages already.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createTranslator } from '../dist/index.js';
import { ModelCache } from '../src/providers/local/cache.ts';
import { random, sentence } from './support/english.ts';
import { COMMAND, measure, median, workFolder } from './support/process.ts';
import { report } from './support/report.ts';

const THREADS = Number(process.env.BENCH_THREADS ?? availableParallelism());
const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);
/** The first that can be had, with the words that it needs before a sentence. */
const MODELS = { 'Helsinki-NLP/opus-mt-en-de': '', 'google-t5/t5-small': 'translate English to German: ' };

interface Timing {
  readonly seconds: number;
  readonly characters: number;
}

const near = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const sentences = process.argv[2]
  ? readFileSync(process.argv[2], 'utf8').trim().split('\n')
  : Array.from({ length: 200 }, () => sentence(1 + random.below(3)));
const [model, prefix] =
  Object.entries(MODELS).find(([name]) => spawnSync(process.execPath, [COMMAND, 'models', 'add', name]).status === 0) ??
  [];
if (!model) throw new Error('No model can be downloaded.');

const peers = near(`../node_modules/.cache/bench-local/${model}`);
const python = process.env.BENCH_PYTHON ?? join(peers, 'venv/bin/python');
const run = (command: string, ...args: string[]): string =>
  execFileSync(command, args, {
    cwd: peers,
    encoding: 'utf8',
    stdio: 'pipe',
    env: { ...process.env, ORT_DISABLE_TELEMETRY: '1' },
  });

if (!existsSync(join(peers, 'exported/onnx/decoder_model_merged_quantized.onnx'))) {
  mkdirSync(peers, { recursive: true });
  writeFileSync(join(peers, 'package.json'), '{}');
  run('npm', 'install', '--ignore-scripts', '@huggingface/transformers@4');
  if (!process.env.BENCH_PYTHON) {
    run('python3', '-m', 'venv', 'venv');
    run(python, '-m', 'pip', 'install', 'optimum-onnx[onnxruntime]', 'ctranslate2', 'sentencepiece');
  }
  run(python, near('support/peers.py'), 'export', model);
}
writeFileSync(join(peers, 'prompts.json'), JSON.stringify(sentences.map((text) => prefix + text)));

/** Through the whole engine, once the model is loaded. */
async function wordferry(beams: number, runtime = 'native'): Promise<Timing> {
  const providers = { local: { beams, runtime, threads: THREADS } };
  const translator = createTranslator({ provider: 'local', model, providers, memory: false, home: workFolder() });
  await translator.translateTexts(['Good morning.'], { from: 'en', to: 'de' });
  const startedAt = performance.now();
  const { texts } = await translator.translateTexts(sentences, { from: 'en', to: 'de' });
  const seconds = (performance.now() - startedAt) / 1000;
  await translator.close();
  return { seconds, characters: texts.map(({ translations }) => translations.de).join('').length };
}

const ctranslate2 = (beams: number): Timing =>
  JSON.parse(run(python, near('support/peers.py'), 'time', `${THREADS}`, `${beams}`));
const transformersJs = (): Timing =>
  JSON.parse(run(process.execPath, near('support/transformers-js.mjs'), `${THREADS}`));

async function compare(name: string, beams: number, peer: (beams: number) => Timing, least: number): Promise<void> {
  const rounds: { ours: Timing; theirs: Timing }[] = [];
  while (rounds.length < ROUNDS) rounds.push({ ours: await wordferry(beams), theirs: peer(beams) });
  if (rounds.some(({ ours, theirs }) => Math.abs(ours.characters / theirs.characters - 1) > 0.1)) {
    throw new Error(`${name} wrote another amount of text, so the times cannot be compared.`);
  }
  const speed = median(rounds.map(({ ours, theirs }) => theirs.seconds / ours.seconds));
  const rate = sentences.length / median(rounds.map(({ ours }) => ours.seconds));
  report({
    name: `local, ${model}, a beam of ${beams}`,
    measured: `${speed.toFixed(2)} times the speed of ${name} (${rate.toFixed(0)} sentences a second on ${THREADS} threads)`,
    target: `at least ${least} times`,
    holds: speed >= least,
  });
}

await compare('transformers.js', 1, transformersJs, 2);
await compare('CTranslate2', 1, ctranslate2, 0.7);
await compare('CTranslate2', 4, ctranslate2, 0.7);

const [native, wasm] = [await wordferry(1), await wordferry(1, 'wasm')];
console.log(
  `      local, WebAssembly: ${(native.seconds / wasm.seconds).toFixed(2)} times the speed of the native runtime`,
);

const coldStarts: number[] = [];
while (coldStarts.length < ROUNDS) {
  const args = [COMMAND, '--model', model, '--from', 'en', '--to', 'de', sentence(2)];
  coldStarts.push((await measure(args, workFolder(), { WORDFERRY_MODELS: new ModelCache(process.env).root })).seconds);
}
const coldStart = median(coldStarts);
report({
  name: 'local, a sentence from a cold start',
  measured: `${coldStart.toFixed(1)} s`,
  target: 'under 3 s',
  holds: coldStart < 3,
});
