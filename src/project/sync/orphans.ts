import { extname, sep } from 'node:path';
import { cached } from '../../core/collections.ts';
import { InputError } from '../../core/errors.ts';
import type { ReadContext } from '../../formats/format.ts';
import { isKeyed } from '../../formats/locale/catalogue.ts';
import { chooseFormat } from '../../formats/registry.ts';
import { absolute } from '../listing/output-pattern.ts';
import type { Listing } from '../listing/source-files.ts';
import { fingerprintOfOutput, shortFingerprint } from '../lock/fingerprint.ts';
import type { LockFile } from '../lock/lock-file.ts';
import { isHuman, type OutputRecord } from '../lock/record.ts';
import { isUri, type StoredFile, statOf } from '../storage.ts';
import type { Workspace } from '../workspace.ts';
import type { Target } from './update.ts';

/** A translation whose source file is gone. */
export interface Orphan {
  readonly input: string;
  readonly output: StoredFile;
  readonly language: string;
  /** Nobody has edited it, so it can be deleted. */
  readonly isMachineMade: boolean;
}

/** The outputs whose source is gone. A new source may turn out to be one of those under another name. */
export class Orphans {
  readonly #workspace: Workspace;
  readonly #folders: readonly string[];
  /** By output. */
  readonly #unclaimed = new Map<string, OutputRecord[]>();
  /** By the path and the language of the target that took them over. */
  readonly #claimed = new Map<string, OutputRecord[]>();
  readonly exist: boolean;

  constructor(workspace: Workspace, listing: Listing, lock: LockFile) {
    this.#workspace = workspace;
    this.#folders = listing.folders.map(absolute);
    const records = workspace.isWholeProject ? lock.records() : [];
    const inputs = new Set(listing.files.map(({ input }) => input.name));
    const gone = records.filter(({ input }) => !inputs.has(input) && !isUri(input) && !statOf(input));
    const languages = new Set(listing.files.flatMap(({ to }) => to));
    const inUse = new Set(
      gone.length > 0
        ? listing.files.flatMap(({ input, outputs }) => [input.name, ...outputs.values()]).map(absolute)
        : [],
    );
    for (const record of gone) {
      if (languages.has(record.language) && !inUse.has(absolute(record.output)))
        cached(this.#unclaimed, record.output, () => []).push(record);
    }
    this.exist = this.#unclaimed.size > 0;
  }

  /** Gives a target with no history that of the orphan whose source had most of these fingerprints, if one had. */
  async withPredecessor(target: Target, fingerprints: () => ReadonlySet<string>): Promise<Target> {
    if (!this.exist || target.records.length > 0) return target;
    const key = `${target.path}\0${target.language}`;
    const records = this.#claimed.get(key) ?? (await this.#claim(target, fingerprints()));
    if (!records) return target;
    this.#claimed.set(key, records);
    // Whoever renamed the source may have renamed its translation too.
    return {
      ...target,
      records,
      earlier: target.present ?? (await this.#workspace.storage.find(records[0]?.output ?? '')),
    };
  }

  /** Those below the project's input folders that nothing has taken over. */
  async left(context: ReadContext): Promise<Orphan[]> {
    const orphans: Orphan[] = [];
    for (const [path, records] of this.#unclaimed) {
      const { input, language } = records[0] as OutputRecord;
      const output = await this.#workspace.storage.find(path);
      if (!output || !this.#folders.some((folder) => absolute(input).startsWith(folder + sep))) continue;
      orphans.push({ input, output, language, isMachineMade: await this.#isMachineMade(output, records, context) });
    }
    return orphans;
  }

  async #claim(
    { path, language, present }: Target,
    fingerprints: ReadonlySet<string>,
  ): Promise<OutputRecord[] | undefined> {
    const ranked = [...this.#unclaimed.values()]
      .filter(([record]) => record?.language === language && extname(record.output) === extname(path))
      .map((records) => ({ records, share: Math.max(...records.map((record) => shareKept(record, fingerprints))) }))
      .filter(({ share }) => share >= 0.5)
      .sort((a, b) => b.share - a.share);
    for (const { records } of ranked) {
      const { output } = records[0] as OutputRecord;
      // With a translation under each name, the lock file tells of the old one only.
      const isThere = (await this.#workspace.storage.find(output)) !== undefined;
      if (isThere === (present !== undefined)) continue;
      this.#unclaimed.delete(output);
      return records;
    }
    return undefined;
  }

  async #isMachineMade(output: StoredFile, records: readonly OutputRecord[], context: ReadContext): Promise<boolean> {
    const [{ keys, language } = {} as OutputRecord] = records;
    if (!keys) {
      const written = await fingerprintOfOutput(output);
      return records.some((record) => record.written === written && !record.edited);
    }
    try {
      const format = await (await chooseFormat(output, {}, this.#workspace.formats))?.load();
      if (!format || !isKeyed(format)) return false;
      // Without its source, the output's own entries tell what its keys are.
      const catalogue = await format.open(output, { ...context, source: undefined, targets: [language] });
      const values = await catalogue.readOutput(output, language);
      return catalogue.entries.every((entry) => {
        const [value, record] = [values.of(entry), keys.get(entry.key)];
        return (
          value === undefined ||
          (record?.target === shortFingerprint(catalogue.textOf(value)) && !isHuman(record.author))
        );
      });
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}

/** How much of the source that a record was made from is among these fingerprints. The very same file ranks first. */
function shareKept({ file, keys, blocks }: OutputRecord, fingerprints: ReadonlySet<string>): number {
  if (file !== undefined && fingerprints.has(file)) return 2;
  const sources = [...(keys?.values() ?? blocks ?? [])].map(({ source }) => source.split('.')[0] ?? '');
  return sources.filter((source) => fingerprints.has(source)).length / Math.max(1, sources.length);
}
