// Installs Ollama and llama.cpp from conda-forge, and a small instruct model, for the tests on real servers.
// It needs micromamba, the model hub and 2 GB of disk. Without them it says so, and those tests are skipped.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createWriteStream, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const FOLDER = process.env.WORDFERRY_TEST_MODELS || join(homedir(), '.cache', 'wordferry-test-models');
export const OLLAMA = join(FOLDER, 'ollama', 'bin', 'ollama');
export const LLAMA_SERVER = join(FOLDER, 'llama.cpp', 'bin', 'llama-server');
export const MODEL = 'smollm2';

const HUB_MODEL = 'HuggingFaceTB/SmolLM2-135M-Instruct';
const HUB_FILES = [
  'config.json',
  'tokenizer.json',
  'tokenizer_config.json',
  'special_tokens_map.json',
  'model.safetensors',
];
const MODELS = join(FOLDER, 'models');
const MANIFEST = join(MODELS, 'manifests', 'registry.ollama.ai', 'library', MODEL, 'latest');

export function isInstalled() {
  return [OLLAMA, LLAMA_SERVER, MANIFEST].every(existsSync);
}

/** The GGUF file that Ollama made, which llama.cpp reads too. */
export function weightsFile() {
  const { layers } = JSON.parse(readFileSync(MANIFEST, 'utf8'));
  const { digest } = layers.find(({ mediaType }) => mediaType.endsWith('.model'));
  return join(MODELS, 'blobs', digest.replace(':', '-'));
}

/** Starts a server on a free port of loopback, and resolves once `path` answers. `describe` gets its host and port. */
export async function startServer(path, describe) {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await new Promise((closed) => probe.close(closed));
  const { command, args, env } = describe('127.0.0.1', port);
  const child = spawn(command, args, { env: { PATH: process.env.PATH, ...env }, stdio: 'ignore' });
  const exited = once(child, 'exit');
  const url = `http://127.0.0.1:${port}`;
  while (!(await fetch(url + path).catch(() => undefined))?.ok) {
    if (child.exitCode !== null || child.signalCode) throw new Error(`${command} ended before it listened.`);
    await sleep(100);
  }
  return { url, env, close: () => void child.kill() || exited };
}

export function startOllama() {
  return startServer('/api/version', (host, port) => ({
    command: OLLAMA,
    args: ['serve'],
    env: { HOME: FOLDER, OLLAMA_HOST: `${host}:${port}`, OLLAMA_MODELS: MODELS, OLLAMA_NO_CLOUD: '1' },
  }));
}

function run(command, args, options) {
  const { status, error, stderr } = spawnSync(command, args, { encoding: 'utf8', ...options });
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? stderr.trim().split('\n').at(-1)}`);
}

async function download(name, folder) {
  const hub = process.env.HF_ENDPOINT || 'https://huggingface.co';
  const reply = await fetch(`${hub}/${HUB_MODEL}/resolve/main/${name}`);
  if (!reply.ok) throw new Error(`the model hub answered ${reply.status} for ${HUB_MODEL}`);
  await pipeline(reply.body, createWriteStream(join(folder, name)));
}

async function install() {
  // Each brings its own build of ggml, and Ollama crashes on the other's, so they get a folder each.
  for (const [name, program] of [
    ['ollama', OLLAMA],
    ['llama.cpp', LLAMA_SERVER],
  ]) {
    const args = [
      'create',
      '--yes',
      '--quiet',
      '--prefix',
      join(FOLDER, name),
      '--override-channels',
      '-c',
      'conda-forge',
    ];
    if (!existsSync(program)) run('micromamba', [...args, `${name}=*=cpu*`]);
  }
  if (existsSync(MANIFEST)) return;
  const source = join(FOLDER, 'download');
  mkdirSync(source, { recursive: true });
  for (const name of HUB_FILES) await download(name, source);
  writeFileSync(join(source, 'Modelfile'), 'FROM .\nPARAMETER num_thread 1\n');
  const { env, close } = await startOllama();
  try {
    run(OLLAMA, ['create', MODEL, '--quantize', 'q8_0'], { cwd: source, env });
  } finally {
    await close();
    rmSync(source, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url) && !isInstalled()) {
  console.error('Installing Ollama, llama.cpp and a small language model…');
  await install().catch(({ message }) => console.error(`They could not be installed: ${message}.`));
}
