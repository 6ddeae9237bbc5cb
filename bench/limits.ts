// Gives the command a file just past each stated limit, with its heap and its time capped, and measures the refusal.
import { execFileSync, spawnSync } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PAST_LIMITS, type PastLimit } from './support/past-limits.ts';
import { COMMAND, peakMiBIn, REPORT_PEAK, workFolder } from './support/process.ts';
import { report } from './support/report.ts';

const MAX_MIB = 512;
const MAX_SECONDS = 10;
const TRANSLATE = '--provider pseudo --from en --to es -o out/ -f';

function writeFiles(folder: string): void {
  for (const [index, { file, content }] of PAST_LIMITS.entries()) {
    const path = join(folder, `${index}-${file}`);
    writeFileSync(path, typeof content === 'number' ? '' : content());
    if (typeof content === 'number') truncateSync(path, content);
  }
}

function measureRefusal({ file, command, reason }: PastLimit, path: string, cwd: string): void {
  const args = [...(command ?? TRANSLATE).split(' '), path];
  const startedAt = performance.now();
  const {
    status,
    signal,
    stderr: message,
  } = spawnSync(process.execPath, [`--max-old-space-size=${MAX_MIB}`, ...REPORT_PEAK, COMMAND, ...args], {
    cwd,
    env: { HOME: cwd, WORDFERRY_HOME: join(cwd, '.state') },
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    timeout: MAX_SECONDS * 1000,
    killSignal: 'SIGKILL',
  });
  const seconds = (performance.now() - startedAt) / 1000;
  const peakMiB = peakMiBIn(message);
  const refused = status === 2 && message.includes(path) && reason.test(message) && !/^\s+at /m.test(message);
  report({
    name: command ? `${file} (${command.replace(/.* --/, '--')})` : file,
    measured: `${refused ? 'refused' : `ended with ${status ?? signal}`} in ${seconds.toFixed(1)} s, ${peakMiB.toFixed(0)} MiB`,
    target: `refused in under ${MAX_SECONDS} s and ${MAX_MIB} MiB`,
    holds: refused && peakMiB < MAX_MIB,
  });
  if (!refused) console.log(message);
}

// A child starts with its parent's peak memory, so the files are made in a process of their own.
const [, script = '', folder] = process.argv;
if (folder) writeFiles(folder);
else {
  const cwd = workFolder();
  execFileSync(process.execPath, [...process.execArgv, script, cwd]);
  for (const [index, limit] of PAST_LIMITS.entries()) measureRefusal(limit, `${index}-${limit.file}`, cwd);
}
