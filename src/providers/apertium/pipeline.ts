import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { delimiter } from 'node:path';
import { ProviderError } from '../provider-error.ts';

interface PipelineOptions {
  readonly modeFile: string;
  /** The folder of Apertium's programs. */
  readonly programs: string;
  /** How long it may hold a text without answering any. */
  readonly patienceMs: number;
}

interface PendingText {
  readonly stream: string;
  /** A blank that ends the text. Apertium stalls without one, and its number ties the reply to the text. */
  readonly seal: string;
  resolve(reply: string | undefined): void;
  reject(error: Error): void;
}

// The `apertium` command prints nothing when its input is a socket, as Node's pipes are, so its mode is run directly.
// A mode takes the generator's flag as $1 (-n: no marks on unknown words) and the tagger's as $2.
const SCRIPT = 'eval "$(apertium-wblank-mode -z "$0")"';
const UTF8_LOCALE = process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';
// Its stages make and free small strings without end. A larger cache of freed blocks saves about a tenth of their time.
const ALLOCATOR = 'glibc.malloc.tcache_count=4000:glibc.malloc.hugetlb=1:glibc.malloc.top_pad=4194304';
const PROBE_SEAL = '[probe]';
const IDLE_MS = 5 * 60_000;

/** One mode's chain of processes. It starts on demand, and never keeps Node alive while it is idle. */
export class Pipeline {
  readonly #options: PipelineOptions;
  #child: ChildProcessWithoutNullStreams | undefined;
  #texts: PendingText[] = [];
  #serial = 0;
  /** It has answered since it started, so a failure is a text's fault and not the installation's. */
  #proven = false;
  #complaint = '';
  #timer: NodeJS.Timeout | undefined;

  constructor(options: PipelineOptions) {
    this.#options = options;
  }

  /** Takes and gives Apertium's stream format. A text that hangs or crashes it gets no reply, and the rest go on. */
  translate(streams: readonly string[]): Promise<(string | undefined)[]> {
    const texts: PendingText[] = [];
    const replies = streams.map(
      (stream) =>
        new Promise<string | undefined>((resolve, reject) => {
          texts.push({ stream, seal: `[z${this.#serial++}]`, resolve, reject });
        }),
    );
    this.#submit(texts);
    return Promise.all(replies);
  }

  close(): void {
    this.#rejectAll(new ProviderError('unavailable', 'Apertium was closed before it had answered.'));
  }

  #submit(texts: readonly PendingText[]): void {
    if (texts.length === 0) return;
    const wasIdle = this.#texts.length === 0;
    this.#texts = this.#texts.concat(texts);
    this.#child ??= this.#start();
    // Without the space, the analyser drops a last word that could begin a longer expression, as "night" can.
    this.#child.stdin.write(texts.map((text) => `${text.stream} ${text.seal}\0`).join(''));
    if (wasIdle) this.#watch();
  }

  #start(): ChildProcessWithoutNullStreams {
    const { modeFile, programs } = this.#options;
    // A process group of its own lets one signal end every stage, and keeps Ctrl-C for Wordferry to handle.
    const child = spawn('bash', ['--norc', '-c', SCRIPT, modeFile, '-n', ''], {
      detached: true,
      env: { PATH: [programs, process.env.PATH].join(delimiter), LC_ALL: UTF8_LOCALE, GLIBC_TUNABLES: ALLOCATOR },
    });
    const whileCurrent =
      <Value>(listener: (value: Value) => void) =>
      (value: Value): void => {
        if (this.#child === child) listener(value);
      };
    const complain = (text: string): void => {
      this.#complaint = (this.#complaint + text).slice(0, 300);
    };

    let partial = '';
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => {
      const replies = (partial + chunk).split('\0');
      partial = replies.pop() ?? '';
      replies.forEach(whileCurrent((reply) => this.#receive(reply)));
    });
    child.stderr.setEncoding('utf8').on('data', whileCurrent(complain));
    child.on(
      'error',
      whileCurrent((error) => complain(error.message)),
    );
    child.on(
      'close',
      whileCurrent(() => this.#fail()),
    );
    // A broken pipe also shows as a wrong reply, a close or a silence, each of which is handled.
    child.stdin.on('error', () => {});

    child.unref();
    for (const stream of [child.stdin, child.stdout, child.stderr]) (stream as Socket).unref();
    this.#proven = false;
    this.#complaint = '';
    child.stdin.write(`.${PROBE_SEAL}\0`);
    return child;
  }

  #receive(reply: string): void {
    const seal = this.#proven ? this.#texts[0]?.seal : PROBE_SEAL;
    if (seal === undefined || !reply.includes(seal)) {
      this.#fail();
      return;
    }
    if (this.#proven) this.#texts.shift()?.resolve(reply.replace(seal, ''));
    this.#proven = true;
    if (this.#texts.length > 0) this.#timer?.refresh();
    else this.#watch();
  }

  /** While there is work, the watchdog's timer is what keeps Node alive. */
  #watch(): void {
    clearTimeout(this.#timer);
    this.#timer =
      this.#texts.length > 0
        ? setTimeout(() => this.#checkSilence(), this.#options.patienceMs)
        : setTimeout(() => this.#stop(), IDLE_MS).unref();
  }

  /** Replies may be waiting unread because Node itself was busy, so they get one turn of the event loop. */
  #checkSilence(): void {
    const [awaited, proven] = [this.#texts[0], this.#proven];
    setImmediate(() => {
      if (this.#texts[0] === awaited && this.#proven === proven) this.#fail();
    });
  }

  #fail(): void {
    if (this.#proven) {
      const [culprit, ...rest] = this.#stop();
      culprit?.resolve(undefined);
      this.#submit(rest);
      return;
    }
    const cause = this.#complaint.trim().split('\n', 1)[0] || 'it gave no answer';
    const message = `Apertium cannot run ${this.#options.modeFile} (${cause}). Reinstall that pair's package.`;
    this.#rejectAll(new ProviderError('language', message));
  }

  #rejectAll(error: Error): void {
    for (const text of this.#stop()) text.reject(error);
  }

  /** Returns the texts that were left unanswered. */
  #stop(): PendingText[] {
    const child = this.#child;
    this.#child = undefined;
    clearTimeout(this.#timer);
    child?.stdin.destroy();
    try {
      if (child?.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    } catch {
      // It had just ended by itself.
    }
    return this.#texts.splice(0);
  }
}
