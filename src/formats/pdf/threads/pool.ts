import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { codeOf, WordferryError } from '../../../core/errors.ts';
import { Thread, ThreadEnded } from '../../../core/threads/thread.ts';
import { damaged, Refusal } from '../refusal.ts';
import type { PdfCalls, PdfEvent, Reporter } from './calls.ts';

const MAX_THREADS = 4;
const MAX_HEAP_MB = 640;
/** Enough for what is made of one page to die young, which is the cheap way. */
const PAGE_HEAP_MB = 96;
/** WebAssembly never gives memory back, so a thread that has no work is ended. */
const IDLE_MS = 5000;

type PdfThread = Thread<PdfCalls, PdfEvent>;

const limit = pLimit(Math.min(MAX_THREADS, availableParallelism()));
const idle = new Map<PdfThread, NodeJS.Timeout>();

/** Makes a call on one of the threads that all documents share. Aborting ends the thread at once. */
export async function runInPool<Name extends keyof PdfCalls>(
  name: Name,
  request: Parameters<PdfCalls[Name]>[0],
  reporter: Reporter,
  signal?: AbortSignal,
): Promise<Awaited<ReturnType<PdfCalls[Name]>>> {
  return await limit(async () => {
    signal?.throwIfAborted();
    const thread = acquire();
    const onEvent = (event: PdfEvent): void =>
      'warn' in event ? reporter.warn(...event.warn) : reporter.progress(...event.progress);
    // The work is synchronous for long stretches, in which the thread would not hear of an abort.
    const terminate = (): void => void thread.terminate();
    signal?.addEventListener('abort', terminate);
    let isSound = true;
    try {
      return await thread.call(name, request, { onEvent });
    } catch (error) {
      // After any other error, PDFium's memory may be in any state.
      isSound = error instanceof WordferryError;
      signal?.throwIfAborted();
      throw explained(error);
    } finally {
      signal?.removeEventListener('abort', terminate);
      if (isSound && !signal?.aborted) release(thread);
      else await thread.terminate();
    }
  });
}

function explained(error: unknown): unknown {
  if (!(error instanceof ThreadEnded)) {
    return error instanceof Error && error.name === 'RuntimeError' ? damaged('the PDF reader fails on it') : error;
  }
  if (codeOf(error.cause) !== 'ERR_WORKER_OUT_OF_MEMORY') return error.cause ?? damaged('the PDF reader stops on it');
  return new Refusal(
    `it needs more than the limit of ${MAX_HEAP_MB} MB of memory. Split it, or take out its most intricate pages.`,
    { code: 'file-too-large' },
  );
}

function acquire(): PdfThread {
  for (const [thread, timer] of idle) {
    clearTimeout(timer);
    idle.delete(thread);
    return thread;
  }
  return new Thread(new URL('./worker.js', import.meta.url), {
    // What the C libraries print about odd images is of no use to anyone, and is not passed on.
    worker: {
      stdout: true,
      stderr: true,
      resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB, maxYoungGenerationSizeMb: PAGE_HEAP_MB },
    },
    revive: ({ name, diagnostic }) =>
      name === 'Refusal' && diagnostic ? new Refusal(diagnostic.message, diagnostic) : undefined,
  });
}

function release(thread: PdfThread): void {
  const retire = (): void => {
    idle.delete(thread);
    void thread.terminate();
  };
  idle.set(thread, setTimeout(retire, IDLE_MS).unref());
}
