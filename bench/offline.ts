// One megabyte of English through the command, with a new memory, beside the `apertium` command on the same file.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { random, sentence } from './support/english.ts';
import { COMMAND, measure, median, workFolder } from './support/process.ts';
import { report } from './support/report.ts';

const BYTES = 1_000_000;
const ROUNDS = 3;

let text = '';
while (text.length < BYTES) text += `${Array.from({ length: 1 + random.below(3) }, () => sentence(2)).join(' ')}\n\n`;
const folder = workFolder([['in.txt', text]]);

async function apertiumSeconds(): Promise<number> {
  const startedAt = performance.now();
  // Detached, as Wordferry's pipeline is, so that Linux gives both the same share of a busy machine.
  const options = { cwd: folder, stdio: 'ignore', detached: true } as const;
  await once(spawn('apertium', ['-u', 'eng-spa', 'in.txt', 'alone.txt'], options), 'close');
  const seconds = (performance.now() - startedAt) / 1000;
  if (statSync(join(folder, 'alone.txt')).size < BYTES / 2) throw new Error('The apertium command failed.');
  return seconds;
}

async function wordferrySeconds(): Promise<number> {
  rmSync(join(folder, '.state'), { recursive: true, force: true });
  return (
    await measure([COMMAND, '-p', 'apertium', '--from', 'en', '--to', 'es', '-f', 'in.txt', '-o', 'out.txt'], folder)
  ).seconds;
}

const rounds: { alone: number; ours: number }[] = [];
while (rounds.length < ROUNDS) rounds.push({ alone: await apertiumSeconds(), ours: await wordferrySeconds() });
const speed = median(rounds.map(({ alone, ours }) => alone / ours));
const [alone, ours] = [median(rounds.map(({ alone }) => alone)), median(rounds.map(({ ours }) => ours))];
report({
  name: 'offline, 1 MB',
  measured: `${speed.toFixed(2)} times the speed of the apertium command (${ours.toFixed(1)} s and ${alone.toFixed(1)} s)`,
  target: 'at least 0.9 times',
  holds: speed >= 0.9,
});
