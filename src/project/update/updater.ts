import { createHash } from 'node:crypto';
import pLimit from 'p-limit';
import type { Report } from '../../engine/report.ts';
import type { DocumentJob, FailureMode } from '../../engine/types.ts';
import type { Format, FormatEntry, ReadContext } from '../../formats/format.ts';
import { isKeyed, type KeyedFormat } from '../../formats/locale/catalogue.ts';
import { formatNamed } from '../../formats/registry.ts';
import { KeyedUpdate, type Surroundings } from './keyed-update.ts';
import { Ledger } from './ledger.ts';
import { fingerprint, type Provenance } from './lock.ts';
import type { Arrears, PlacedDocument, Places } from './types.ts';

const CHECKS_AT_ONCE = 16;

export interface UpdateOptions {
  /** The lock file's path. */
  readonly lock: string;
  readonly places: Places;
  readonly formats: readonly FormatEntry[];
  readonly force?: boolean;
  readonly onFailure?: FailureMode;
  /** The job is a whole project's, so a document without keys is left alone too while its source is unchanged. */
  readonly project?: boolean;
}

/** Narrows a job to what its outputs lack, and afterwards records what they were made from. */
export class Updater {
  /** What was already up to date. It is complete once the job has read its inputs. */
  readonly kept = { translations: 0, files: 0 };
  readonly #options: UpdateOptions;
  readonly #surroundings: Surroundings;
  /** What each output will be made from, if it is delivered. */
  readonly #promised = new Map<string, { provenance: Provenance; shared: boolean }>();

  readonly #tracksDocuments: boolean;

  private constructor(options: UpdateOptions, ledger: Ledger, tracksDocuments: boolean) {
    this.#tracksDocuments = tracksDocuments;
    this.#options = options;
    this.#surroundings = { ledger, places: options.places };
  }

  static async open(documents: readonly PlacedDocument[], options: UpdateOptions): Promise<Updater> {
    const placed = documents.filter(({ paths }) => paths.size > 0);
    const ledger = new Ledger(options.lock);
    if (placed.length > 0) await ledger.load();
    // Translating a few documents leaves no lock file behind, unless there is one anyway.
    let hasLock = options.project === true || ledger.exists;
    for (const document of placed) hasLock ||= isKeyed(await formatNamed(document.format, options.formats).load());
    return new Updater(options, ledger, hasLock);
  }

  /** The document as the engine should take it. Undefined if nothing is left to do. */
  async prepare(document: PlacedDocument): Promise<Omit<DocumentJob, 'output'> | undefined> {
    const format = await formatNamed(document.format, this.#options.formats).load();
    if (isKeyed(format)) return { ...document, format: this.#updating(format, document) };
    const { project, force } = this.#options;
    if (!this.#tracksDocuments) return document;

    // The engine reports an input that cannot be read.
    const file = await fingerprintOfFile(document).catch(() => undefined);
    if (!file) return document;
    const to =
      project && !force ? (await this.#wholeArrears(document, file)).map(({ language }) => language) : document.to;
    this.kept.files += document.to.length - to.length;
    for (const [language, output] of document.paths) {
      this.#promise({ input: document.input.name, output, language, file, keys: new Map() }, false);
    }
    return to.length > 0 ? { ...document, to } : undefined;
  }

  /** What a run would have to do for this document. */
  async check(document: PlacedDocument): Promise<Arrears[]> {
    const format = await formatNamed(document.format, this.#options.formats).load();
    if (!isKeyed(format)) return this.#wholeArrears(document, await fingerprintOfFile(document));
    const { from: source, to: targets, formatOptions: options = {} } = document;
    const context: ReadContext = { source, targets, options, warn() {}, progress() {} };
    return (await KeyedUpdate.open(format, document, context, this.#surroundings)).arrears();
  }

  /** Records the outputs that the job delivered. */
  async save({ outputs, failures }: Report): Promise<void> {
    const { ledger, places } = this.#surroundings;
    const flaw = (file: string, language?: string): string =>
      this.#options.onFailure === 'drop' ? file : `${file}\0${language}`;
    const flaws = new Set(failures.map(({ file, language }) => flaw(file, language)));
    await pLimit(CHECKS_AT_ONCE).map(outputs, async ({ file, language, output }) => {
      const { provenance, shared = false } = this.#promised.get(`${output}\0${language}`) ?? {};
      // A device, such as /dev/null, keeps nothing.
      if (!provenance || !(await places.read(output))) return;
      // With a failure in it, a document counts as stale.
      const partial = provenance.file && flaws.has(flaw(file, language));
      ledger.record(partial ? { ...provenance, file: 'partial' } : provenance, shared);
    });
    await ledger.save(places.write);
  }

  #updating(format: KeyedFormat, document: PlacedDocument): Format {
    let counted = false;
    return {
      read: async (_, context) => {
        const update = await KeyedUpdate.open(format, document, context, this.#surroundings);
        // A job with a cost limit reads its inputs twice.
        if (!counted) this.kept.translations += update.kept;
        counted = true;
        return update.document((provenance) => this.#promise(provenance, update.isShared));
      },
    };
  }

  #promise(provenance: Provenance, shared: boolean): void {
    this.#promised.set(`${provenance.output}\0${provenance.language}`, { provenance, shared });
  }

  async #wholeArrears({ input, paths }: PlacedDocument, file: string): Promise<Arrears[]> {
    const { ledger, places } = this.#surroundings;
    const arrears: Arrears[] = [];
    for (const [language, output] of paths) {
      const recorded = ledger.of(output).find((provenance) => provenance.language === language)?.file;
      const exists = (await places.read(output)) !== undefined;
      if (exists && recorded === file) continue;
      arrears.push({
        file: input.name,
        output,
        language,
        state: exists ? (recorded ? 'stale' : 'unrecorded') : 'missing',
      });
    }
    return arrears;
  }
}

/** Blind to line ends, which differ between checkouts. */
async function fingerprintOfFile({ input, formatOptions = {} }: PlacedDocument): Promise<string> {
  // Paths of fonts depend on the working folder.
  const settings = Object.entries(formatOptions).filter(([name, value]) => value !== undefined && name !== 'fonts');
  const hash = createHash('sha256').update(JSON.stringify(settings.sort()));
  for await (const chunk of input.chunks())
    hash.update(Buffer.from(chunk).toString('latin1').replaceAll('\r', ''), 'latin1');
  return fingerprint(hash.digest('hex'));
}
