import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const COMMAND = fileURLToPath(new URL('../../dist/bin/wordferry.js', import.meta.url));

/** With these arguments, Node.js ends its standard error with what `peakMiBIn` reads. */
export const REPORT_PEAK = ['--require', fileURLToPath(new URL('peak.cjs', import.meta.url))];

export function peakMiBIn(errors: string): number {
  return Number(/^peak (\d+)/m.exec(errors)?.[1]) / 1024;
}

const folders: string[] = [];
process.on('exit', () => {
  for (const path of folders) rmSync(path, { recursive: true, force: true });
});

/** A folder that is removed when the benchmark ends. */
export function workFolder(files: Iterable<readonly [string, string | Uint8Array]> = []): string {
  const root = mkdtempSync(join(tmpdir(), 'wordferry-bench-'));
  folders.push(root);
  for (const [name, content] of files) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

export interface Measured {
  readonly seconds: number;
  readonly peakMiB: number;
}

/** Runs Node.js with `cwd` as its home, and rejects unless it succeeds. */
export async function measure(args: readonly string[], cwd: string, env: object = {}): Promise<Measured> {
  const home = { HOME: cwd, WORDFERRY_HOME: join(cwd, '.state'), PATH: process.env.PATH };
  const startedAt = performance.now();
  const child = spawn(process.execPath, [...REPORT_PEAK, ...args], {
    cwd,
    env: { ...home, ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const [errors, code] = await Promise.all([text(child.stderr), new Promise((ended) => child.on('close', ended))]);
  if (code !== 0) throw new Error(`node ${args.join(' ')} failed: ${errors}`);
  return { seconds: (performance.now() - startedAt) / 1000, peakMiB: peakMiBIn(errors) };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}
