// The memory that the command and its model process take for 20 languages, on Linux. Each language has a generated
// Marian model of OPUS-MT's size.
import { spawn } from 'node:child_process';
import { linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE_FORMAT, MANIFEST_FILE } from '../src/providers/local/cache.ts';
import { convertModel } from '../src/providers/local/model-files.ts';
import { cipherModel, shifted } from '../test/support/models/generate.ts';
import { sentence } from './support/english.ts';
import { COMMAND, workFolder } from './support/process.ts';
import { report } from './support/report.ts';

const LANGUAGES = 'af ca cs cy da de eo es et eu fi fr ga gl hu id is it nl sv'.split(' ');
const SIZE = { width: 512, layers: 6, inner: 2048, spareTokens: 60_000 };

// The model has a token for each character, so these are as long as real sentences. They fill a batch.
const text = Array.from({ length: 30 }, () => `${sentence(1).split(' ').slice(0, 7).join(' ')}.`).join('\n\n');
const [cwd, converted] = [workFolder([['in.txt', text]]), workFolder()];
const facts = await convertModel(
  await cipherModel(workFolder(), (letter: string) => shifted(letter, 1), SIZE),
  converted,
);
for (const language of LANGUAGES) {
  const name = `Helsinki-NLP/opus-mt-en-${language}`;
  const folder = join(cwd, 'models', name.replace('/', '--'));
  mkdirSync(folder, { recursive: true });
  for (const file of readdirSync(converted)) linkSync(join(converted, file), join(folder, file));
  writeFileSync(join(folder, MANIFEST_FILE), JSON.stringify({ format: CACHE_FORMAT, name, ...facts }));
}

const args = [COMMAND, '-p', 'local', '--from', 'en', '--to', LANGUAGES.join(), '-f', 'in.txt', '-o', 'out/{lang}.txt'];
const env = { HOME: cwd, WORDFERRY_MODELS: join(cwd, 'models'), HF_HUB_OFFLINE: '1' };
const command = spawn(process.execPath, args, { cwd, env, stdio: 'ignore' });

const peaks = new Map<string, number>();
function notePeaks(pid: string): void {
  try {
    const kibibytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    if (kibibytes) peaks.set(pid, Number(kibibytes) / 1024);
    for (const child of readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? []) notePeaks(child);
  } catch {
    // The process has just ended.
  }
}
const timer = setInterval(() => notePeaks(String(command.pid)), 100);
const status = await new Promise((resolve) => command.on('close', resolve));
clearInterval(timer);
if (status !== 0 || peaks.size < 2) throw new Error('The command failed, or its model process was not seen.');

const total = [...peaks.values()].reduce((a, b) => a + b);
report({
  name: 'local, 20 languages',
  measured: `${Math.round(total)} MiB in both processes`,
  target: 'under 2,048 MiB',
  holds: total < 2048,
});
