// `wordferry --help` beside a Node.js that does nothing.
import { spawnSync } from 'node:child_process';
import { COMMAND, median } from './support/process.ts';
import { report } from './support/report.ts';

function milliseconds(args: string[]): number {
  const startedAt = performance.now();
  // A variable such as NODE_EXTRA_CA_CERTS slows both, and would flatter the ratio.
  if (spawnSync(process.execPath, args, { env: {} }).status !== 0) throw new Error(`node ${args.join(' ')} failed`);
  return performance.now() - startedAt;
}

const rounds = Array.from({ length: 21 }, () => ({
  bare: milliseconds(['-e', '0']),
  help: milliseconds([COMMAND, '--help']),
}));
const [bare, help] = [median(rounds.map(({ bare }) => bare)), median(rounds.map(({ help }) => help))];
report({
  name: 'start-up',
  measured: `${(help / bare).toFixed(2)} times node -e 0 (${help.toFixed(0)} ms and ${bare.toFixed(0)} ms)`,
  target: 'at most 3 times',
  holds: help <= 3 * bare,
});
