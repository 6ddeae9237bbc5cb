import { sum } from '../../core/collections.ts';
import type { DownloadProgress } from '../../providers/provider.ts';
import type { Totals } from '../report.ts';
import type { Delay, Progress } from '../types.ts';

const INTERVAL_MS = 100;

/** One document's characters in one language. */
export interface Gauge {
  readonly file: string;
  readonly language: string;
  done: number;
  total: number;
}

/** Turns a job's many small steps into a few events a second. */
export class ProgressReporter {
  readonly #totals: Totals;
  readonly #listener: ((progress: Progress) => void) | undefined;
  readonly #onError: (error: unknown) => void;
  readonly #allBytes: number;
  readonly #moved = new Set<Gauge>();
  /** Of the files that are read to their end. */
  #read = { bytes: 0, characters: 0 };
  #fraction = 0;
  #activity: Pick<Progress, 'activity' | 'quotaWaitMs' | 'download'> | undefined;
  #delay: Delay | undefined;
  #timer: NodeJS.Timeout | undefined;

  /** `sizes` are the inputs' bytes, times their languages. */
  constructor(
    totals: Totals,
    sizes: readonly number[],
    listener: ((progress: Progress) => void) | undefined,
    onError: (error: unknown) => void,
  ) {
    this.#totals = totals;
    this.#allBytes = sum(sizes, (size) => size);
    this.#listener = listener;
    this.#onError = onError;
  }

  fileRead(bytes: number): void {
    this.#read = { bytes: this.#read.bytes + bytes, characters: this.#totals.characters };
  }

  moved(gauge: Gauge): void {
    if (!this.#listener) return;
    this.#moved.add(gauge);
    this.#schedule();
  }

  busyWith(activity: string, quotaWaitMs?: number): void {
    if (!this.#listener) return;
    this.#activity = { activity, quotaWaitMs };
    this.#schedule();
  }

  /** The start and the end of a download are told at once, so that none is too quick to be seen. */
  downloading(download: DownloadProgress): void {
    if (!this.#listener) return;
    const { model, bytes, receivedBytes } = download;
    this.#activity = { activity: `downloading ${model}`, download };
    if (receivedBytes === 0 || receivedBytes === bytes) this.#emit();
    else this.#schedule();
  }

  delayedBy(delay: Delay | undefined): void {
    this.#delay = delay;
    if (this.#listener) this.#schedule();
  }

  end(complete: boolean): void {
    this.#delay = undefined;
    if (complete) this.#fraction = 1;
    this.#activity = undefined;
    if (this.#listener) this.#emit();
  }

  #schedule(): void {
    this.#timer ??= setTimeout(() => this.#emit(), INTERVAL_MS);
  }

  #emit(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const totals = { ...this.#totals };
    // The files to come are taken to be as full of text as those so far.
    const density = this.#read.characters > 0 ? this.#read.characters / this.#read.bytes : 1;
    const expected = Math.max(
      1,
      totals.characters,
      this.#read.characters + (this.#allBytes - this.#read.bytes) * density,
    );
    this.#fraction = Math.max(this.#fraction, (totals.translatedCharacters + totals.failedCharacters) / expected);
    const progress = {
      totals,
      fraction: this.#fraction,
      ...(this.#delay && { delay: this.#delay }),
      ...this.#activity,
    };
    const documents = this.#moved.size > 0 ? Array.from(this.#moved, (gauge) => ({ ...gauge })) : [undefined];
    this.#moved.clear();
    this.#activity = undefined;
    try {
      for (const document of documents) this.#listener?.({ ...progress, document });
    } catch (error) {
      this.#onError(error);
    }
  }
}
