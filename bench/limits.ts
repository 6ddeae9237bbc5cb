// Gives the command a file just past each stated limit, with its heap and its time capped, and measures the refusal.
import { execFileSync, type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PAST_LIMITS, type PastLimit } from './support/past-limits.ts';
import { COMMAND, peakMiBIn, REPORT_PEAK, workFolder } from './support/process.ts';
import { report } from './support/report.ts';

const MAX_MIB = 512;
const MAX_SECONDS = 10;
const PARSING_TIMEOUT_SECONDS = 120;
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

function run(
  args: readonly string[],
  cwd: string,
  timeoutSeconds: number,
  nodeFlags: readonly string[] = [],
): SpawnSyncReturns<string> & { seconds: number } {
  const startedAt = performance.now();
  const result = spawnSync(process.execPath, [...nodeFlags, ...REPORT_PEAK, COMMAND, ...args], {
    cwd,
    env: { HOME: cwd, WORDFERRY_HOME: join(cwd, '.state') },
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    timeout: timeoutSeconds * 1000,
    killSignal: 'SIGKILL',
  });
  return { ...result, seconds: (performance.now() - startedAt) / 1000 };
}

function measureRefusal({ file, command, reason, within }: PastLimit, path: string, cwd: string): void {
  const args = (command ?? TRANSLATE).split(' ');
  const timeout = within ? PARSING_TIMEOUT_SECONDS : MAX_SECONDS;
  const {
    status,
    signal,
    stderr: message,
    seconds,
  } = run([...args, path], cwd, timeout, [`--max-old-space-size=${MAX_MIB}`]);
  const peakMiB = peakMiBIn(message);
  const refused = status === 2 && message.includes(path) && reason.test(message) && !/^\s+at /m.test(message);
  // A file at the limit needs more than the capped heap, so both sides of this ratio run without the cap.
  const ratio =
    within &&
    run([...args, path], cwd, timeout).seconds / run(['plan', ...args, `within-${path}`], cwd, timeout).seconds;
  const time = ratio ? `${ratio.toFixed(2)} times the reading of a file at the limit` : `${seconds.toFixed(1)} s`;
  report({
    name: command ? `${file} (${command.replace(/.* --/, '--')})` : file,
    measured: `${refused ? 'refused' : `ended with ${status ?? signal}`} in ${time}, ${peakMiB.toFixed(0)} MiB`,
    target: `refused in under ${ratio ? `${TOLERANCE} times` : `${MAX_SECONDS} s`} and ${MAX_MIB} MiB`,
    holds: refused && peakMiB < MAX_MIB && (ratio ?? 0) < TOLERANCE,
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
