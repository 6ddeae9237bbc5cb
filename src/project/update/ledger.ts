import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, relative, resolve, sep } from 'node:path';
import { cached } from '../../core/collections.ts';
import { codeOf, InputError, messageOf } from '../../core/errors.ts';
import type { Output } from '../../engine/types.ts';
import { formatLock, type Provenance, parseLock } from './lock.ts';

const URI = /^[a-z][a-z\d]+:\/\//;

/** The lock file during one job: what it said, and what the job has to add. Paths given to it are as the job has them. */
export class Ledger {
  readonly #path: string;
  readonly #byOutput = new Map<string, Provenance[]>();
  readonly #added: Provenance[] = [];
  readonly #forgotten = new Set<string>();
  exists = false;

  constructor(path: string) {
    this.#path = path;
  }

  async load(): Promise<void> {
    const text = await textAt(this.#path);
    this.exists = text !== undefined;
    for (const provenance of await parseLock(text, this.#path)) {
      cached(this.#byOutput, provenance.output, () => []).push(provenance);
    }
  }

  /** One for each language that was written there. */
  of(output: string): readonly Provenance[] {
    return this.#byOutput.get(this.#portable(output)) ?? [];
  }

  /** Unless the output is `shared` by several languages, this replaces all that was known of it. */
  record(provenance: Provenance, shared: boolean): void {
    const [input, output] = [this.#portable(provenance.input), this.#portable(provenance.output)];
    this.#added.push({ ...provenance, input, output });
    this.#forgotten.add(shared ? `${output}\0${provenance.language}` : output);
  }

  async save(open: (path: string) => Output): Promise<void> {
    if (this.#added.length === 0) return;
    // Another job, for other files or languages, may have ended since this one began.
    const before = await textAt(this.#path);
    const others = (await parseLock(before, this.#path)).filter(({ output, language }) => {
      if (this.#forgotten.has(output) || this.#forgotten.has(`${output}\0${language}`)) return false;
      return URI.test(output) || existsSync(resolve(dirname(this.#path), output));
    });
    const text = formatLock([...others, ...this.#added]);
    if (text === before) return;
    const file = open(this.#path);
    await file.write(Buffer.from(text));
    await file.commit();
  }

  /** The same on every machine that has the project. */
  #portable(path: string): string {
    return URI.test(path) ? path : relative(dirname(this.#path), path).replaceAll(sep, '/');
  }
}

/** Without the line ends and the byte-order mark that a checkout or an editor may add. */
async function textAt(path: string): Promise<string | undefined> {
  try {
    return (await readFile(path, 'utf8')).replace(/^\uFEFF|\r/g, '');
  } catch (cause) {
    if (codeOf(cause) === 'ENOENT') return undefined;
    throw new InputError({ file: path }, `it cannot be read (${messageOf(cause)}). Check its owner and mode.`, {
      cause,
    });
  }
}
