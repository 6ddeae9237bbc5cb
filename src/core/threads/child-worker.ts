import { type ChildProcess, fork, type Serializable } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** A child process that its owner handles as it does a worker thread. */
export class ChildWorker extends EventEmitter {
  readonly #child: ChildProcess;

  constructor(program: URL, env: NodeJS.ProcessEnv) {
    super();
    // Run from source, the process has to bring its own TypeScript loader.
    const isBuilt = import.meta.url.endsWith('.js');
    const file = fileURLToPath(isBuilt ? program : program.href.replace(/\.js$/, '.ts'));
    const execArgv = isBuilt ? [] : ['--import', pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href];
    this.#child = fork(file, {
      env,
      execArgv,
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.#child.on('message', (message) => this.emit('message', message));
    this.#child.on('error', (error) => this.emit('error', error));
    // Unlike `exit`, this also comes if the process could not be started.
    this.#child.on('close', (status) => this.emit('exit', status));
  }

  postMessage(message: Serializable): void {
    // A message to a process that has ended is lost, and `exit` says so.
    this.#child.send(message, () => undefined);
  }

  ref(): void {
    this.#child.ref();
    this.#child.channel?.ref();
  }

  unref(): void {
    this.#child.unref();
    this.#child.channel?.unref();
  }

  async terminate(): Promise<void> {
    this.ref();
    if (this.#child.kill('SIGKILL')) await once(this, 'exit');
  }
}

interface Port {
  postMessage(message: unknown): void;
  on(event: 'message', listener: (message: unknown) => void): void;
}

/** The child's end. It leaves Ctrl-C to its owner, which may want the work in hand, and ends when its owner does. */
export function portToParentProcess(): Port {
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
  process.on('disconnect', () => process.exit());
  return { postMessage: (message) => process.send?.(message), on: (event, listener) => process.on(event, listener) };
}
