import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, rm, stat, truncate } from 'node:fs/promises';
import { sleep } from '../../../core/async.ts';
import { type Hub, HubError, type HubFile, type Snapshot } from './hub.ts';

const SILENCE_MS = 15_000;
/** Attempts in a row that may bring no new byte. */
const MOST_FRUITLESS_ATTEMPTS = 2;

export interface Transfer {
  readonly hub: Hub;
  readonly snapshot: Snapshot;
  readonly file: HubFile;
  /** What this already holds is kept, and only the rest is fetched. */
  readonly path: string;
  readonly signal?: AbortSignal;
  onBytes(held: number): void;
}

/** Ends with a file that matches the hub's hash. */
export async function downloadFile(transfer: Transfer): Promise<void> {
  const { file, path } = transfer;
  // What an earlier run left may be damaged, or of another commit, so it gets a second try from the start.
  for (let tries = (await sizeOnDisk(path)) > 0 ? 2 : 1; tries > 0; tries--) {
    await fetchAll(transfer);
    if ((await hashOf(path, file)) === file.hash) return;
    await rm(path, { force: true });
  }
  throw new HubError(`its ${file.name} arrived damaged`);
}

export async function sizeOnDisk(path: string): Promise<number> {
  return (await stat(path).catch(() => undefined))?.size ?? 0;
}

async function fetchAll(transfer: Transfer): Promise<void> {
  const { hub, file, path, signal } = transfer;
  let furthest = await sizeOnDisk(path);
  for (let fruitless = 0; furthest < file.bytes; ) {
    const failure = await fetchRest(transfer);
    signal?.throwIfAborted();
    const held = await sizeOnDisk(path);
    fruitless = held > furthest ? 0 : fruitless + 1;
    furthest = Math.max(furthest, held);
    if (failure instanceof HubError && !failure.isOutage) throw failure;
    if (fruitless === MOST_FRUITLESS_ATTEMPTS)
      throw hub.explain(failure ?? new HubError(`its ${file.name} arrived cut short`));
    if (fruitless > 0) await sleep(500, signal);
  }
}

/** Resolves with the network's error, if there was one. It rejects with that of the disk. */
async function fetchRest({ hub, snapshot, file, path, signal, onBytes }: Transfer): Promise<unknown> {
  const output = await open(path, 'a');
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(new DOMException('', 'TimeoutError')), SILENCE_MS);
  let isWriting = false;
  try {
    const stop = AbortSignal.any([silence.signal, ...(signal ? [signal] : [])]);
    const { start, body } = await hub.open(snapshot, file, (await output.stat()).size, stop);
    if (start === 0) await truncate(path);
    let held = start;
    for await (const chunk of body as AsyncIterable<Buffer>) {
      isWriting = true;
      await output.appendFile(chunk);
      isWriting = false;
      timer.refresh();
      held += chunk.length;
      if (held > file.bytes) break;
      onBytes(held);
    }
    return undefined;
  } catch (error) {
    if (isWriting) throw error;
    return silence.signal.reason ?? error;
  } finally {
    clearTimeout(timer);
    await output.close();
  }
}

async function hashOf(path: string, { algorithm, bytes }: HubFile): Promise<string> {
  const hash = createHash(algorithm).update(algorithm === 'sha1' ? `blob ${bytes}\0` : '');
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest('hex');
}
