// Gives the command a file just past each stated limit, with its heap and its time capped, and measures the refusal.
import { execFileSync, spawnSync } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PAST_LIMITS, type PastLimit } from './support/past-limits.ts';
import { COMMAND, peakMiBIn, REPORT_PEAK, workFolder } from './support/process.ts';
import { report } from './support/report.ts';

const MAX_MIB = 512;
const MAX_SECONDS = 10;
/** Two runs of the same work differ by this much. */
const TOLERANCE = 1.25;
const TRANSLATE = '--provider pseudo --from en --to es -o out/ -f';

function writeFiles(folder: string): void {
  for (const [index, { file, content, within }] of PAST_LIMITS.entries()) {
    const path = join(folder, `${index}-${file}`);
    writeFileSync(path, typeof content === 'number' ? '' : content());
    if (typeof content === 'number') truncateSync(path, content);
    if (within) writeFileSync(join(folder, `within-${index}-${file}`), within());
  }
}

/** How long a file at the limit takes to read, with nothing translated or written. */
function secondsToRead(path: string, cwd: string): number {
  const startedAt = performance.now();
  const args = [COMMAND, 'plan', ...TRANSLATE.split(' '), path];
  execFileSync(process.execPath, args, { cwd, env: environmentIn(cwd), stdio: 'ignore' });
  return (performance.now() - startedAt) / 1000;
}

function environmentIn(cwd: string): NodeJS.ProcessEnv {
  return { HOME: cwd, WORDFERRY_HOME: join(cwd, '.state') };
}

function measureRefusal({ file, command, reason, within }: PastLimit, path: string, cwd: string): void {
  const allowed = Math.ceil(Math.max(MAX_SECONDS, within ? TOLERANCE * secondsToRead(`within-${path}`, cwd) : 0));
  const args = [...(command ?? TRANSLATE).split(' '), path];
  const startedAt = performance.now();
  const {
    status,
    signal,
    stderr: message,
  } = spawnSync(process.execPath, [`--max-old-space-size=${MAX_MIB}`, ...REPORT_PEAK, COMMAND, ...args], {
    cwd,
    env: environmentIn(cwd),
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    timeout: allowed * 1000,
    killSignal: 'SIGKILL',
  });
  const seconds = (performance.now() - startedAt) / 1000;
  const peakMiB = peakMiBIn(message);
  const refused = status === 2 && message.includes(path) && reason.test(message) && !/^\s+at /m.test(message);
  report({
    name: command ? `${file} (${command.replace(/.* --/, '--')})` : file,
    measured: `${refused ? 'refused' : `ended with ${status ?? signal}`} in ${seconds.toFixed(1)} s, ${peakMiB.toFixed(0)} MiB`,
    target: `refused in under ${allowed} s and ${MAX_MIB} MiB`,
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
