import { readdir, readFile, rm } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { cached } from '../../core/collections.ts';
import { fileError, ifPresent } from '../../files/file-errors.ts';
import { writeWhole } from '../../files/file-output.ts';
import { withMutex } from '../../files/mutex.ts';
import { OWNER_TAG, ownerTag, stateOfOwner } from '../../files/owners.ts';
import { isUri, type Storage, statOf } from '../storage.ts';
import { fingerprintOfOutput } from './fingerprint.ts';
import { formatLock } from './format.ts';
import { Journal, parseJournal } from './journal.ts';
import type { OutputRecord } from './record.ts';

/**
 * The lock file during one run. Paths that go in and come out are as the run has them.
 *
 * A record goes to a journal as its output is replaced, and to the lock file when the run ends. After a crash an output
 * has both records, since a checkout may have put the old file back. Its own fingerprints show which of them is true.
 */
export class LockFile {
  readonly #path: string;
  readonly #storage: Storage;
  readonly #folder: string;
  readonly #journalPrefix: string;
  #journal: Journal | undefined;
  readonly #loaded = new Map<string, OutputRecord[]>();
  readonly #recorded: OutputRecord[] = [];
  /** Outputs, or outputs in one language, whose earlier records are void. */
  readonly #replaced = new Set<string>();
  exists = false;

  constructor(path: string, storage: Storage) {
    this.#storage = storage;
    this.#path = path;
    this.#folder = dirname(path);
    this.#journalPrefix = `${basename(path)}.journal-`;
  }

  async load(): Promise<void> {
    // A journal is deleted only after the lock file has taken it in, so it must be read first.
    const journalled = await this.#readJournals(await this.#journals());
    const text = await textAt(this.#path);
    this.exists = text !== undefined || journalled.length > 0;
    for (const record of [...(await this.#parse(text)), ...journalled]) {
      cached(this.#loaded, record.output, () => []).push({
        ...record,
        input: this.#local(record.input),
        output: this.#local(record.output),
      });
    }
  }

  /** What was recorded before this run began. */
  records(): OutputRecord[] {
    return [...this.#loaded.values()].flat();
  }

  /** In all languages. */
  recordsOf(output: string): readonly OutputRecord[] {
    return (this.#loaded.size > 0 && this.#loaded.get(this.#portable(output))) || [];
  }

  /** Call it just before the output is replaced, with its fingerprint as `written`. Call the result just after. */
  announce(record: OutputRecord): () => void {
    this.#journal ??= new Journal(join(this.#folder, this.#journalPrefix + ownerTag()));
    return this.#journal.announce(this.#portableRecord(record));
  }

  /** Unless the output is `shared` by several languages, this replaces all that was known of it. */
  record(record: OutputRecord, shared: boolean): void {
    const portable = this.#portableRecord(record);
    this.#recorded.push(portable);
    this.#replaced.add(shared ? `${portable.output}\0${portable.language}` : portable.output);
  }

  forget(output: string): void {
    this.#replaced.add(this.#portable(output));
  }

  async save(): Promise<void> {
    if (this.#replaced.size === 0 && !this.#journal) return;
    try {
      await withMutex(this.#path, () => this.#merge());
    } catch (error) {
      throw fileError(this.#path, 'written', error);
    }
  }

  /** Other runs, for other files or languages, may have ended since this one began. */
  async #merge(): Promise<void> {
    const abandoned = (await this.#journals()).filter(
      (path) => stateOfOwner(OWNER_TAG.exec(basename(path))?.[0] ?? '') !== 'running',
    );
    const before = await textAt(this.#path);
    const others = [...(await this.#parse(before)), ...(await this.#readJournals(abandoned))].filter(
      ({ output, language }) => {
        if (this.#replaced.has(output) || this.#replaced.has(`${output}\0${language}`)) return false;
        return isUri(output) || statOf(this.#local(output)) !== undefined;
      },
    );
    const text = formatLock([...others, ...this.#recorded]);
    if (text !== before) await writeWhole(this.#path, text);
    for (const path of this.#journal ? [...abandoned, this.#journal.path] : abandoned) await rm(path, { force: true });
  }

  async #parse(text: string | undefined): Promise<OutputRecord[]> {
    return text ? (await import('./parse.ts')).parseLock(text, this.#path) : [];
  }

  async #journals(): Promise<string[]> {
    const names = await readdir(this.#folder).catch(() => []);
    return names.filter((name) => name.startsWith(this.#journalPrefix)).map((name) => join(this.#folder, name));
  }

  async #readJournals(paths: readonly string[]): Promise<OutputRecord[]> {
    const records: OutputRecord[] = [];
    for (const path of paths) {
      for (const { record, isConfirmed } of await parseJournal((await textAt(path)) ?? '', path)) {
        if (isConfirmed || (await this.#wasWritten(record)))
          records.push(record.keys ? { ...record, written: undefined } : record);
      }
    }
    return records;
  }

  async #wasWritten({ output, written }: OutputRecord): Promise<boolean> {
    const file = await this.#storage.find(this.#local(output));
    return file !== undefined && (await fingerprintOfOutput(file)) === written;
  }

  #portableRecord(record: OutputRecord): OutputRecord {
    return { ...record, input: this.#portable(record.input), output: this.#portable(record.output) };
  }

  /** The same on every machine that has the project. */
  #portable(path: string): string {
    if (isUri(path)) return path;
    const isPlain = this.#folder === '.' && sep === '/' && !isAbsolute(path) && !/(?:^|\/)\.{0,2}\//.test(path);
    return isPlain ? path : relative(this.#folder, resolve(path)).replaceAll(sep, '/');
  }

  #local(portable: string): string {
    return isUri(portable) || this.#folder === '.' ? portable : join(this.#folder, portable);
  }
}

/** Without the line ends and the byte-order mark that a checkout or an editor may add. */
async function textAt(path: string): Promise<string | undefined> {
  const text = await ifPresent(readFile(path, 'utf8')).catch((error: unknown) =>
    Promise.reject(fileError(path, 'read', error)),
  );
  return text?.replace(/^\uFEFF|\r/g, '');
}
