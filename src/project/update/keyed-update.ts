import { sum } from '../../core/collections.ts';
import { InputError } from '../../core/errors.ts';
import type { Document, Input, ReadContext } from '../../formats/format.ts';
import { checkHeapRoom } from '../../formats/kit/heap-room.ts';
import type { Catalogue, Entry, KeyedFormat, Values } from '../../formats/locale/catalogue.ts';
import { catalogueDocument, valuesOf } from '../../formats/locale/document.ts';
import type { Ledger } from './ledger.ts';
import type { Provenance } from './lock.ts';
import { type Differences, Revision } from './revision.ts';
import type { Arrears, PlacedDocument, Places } from './types.ts';

interface Edition {
  readonly path: string;
  readonly revision: Revision<unknown>;
  /** The output as it stands, if there is one to build on. */
  readonly earlier?: Input;
  readonly provenance?: Provenance;
}

export interface Surroundings {
  readonly ledger: Ledger;
  readonly places: Places;
}

/** A keyed file beside its existing outputs. */
export class KeyedUpdate {
  readonly #job: PlacedDocument;
  readonly #context: ReadContext;
  readonly #catalogue: Catalogue<unknown>;
  readonly #editions = new Map<string, Edition>();
  readonly #sourcePrints = new Map<Entry<unknown>, string>();

  private constructor(job: PlacedDocument, context: ReadContext, catalogue: Catalogue<unknown>) {
    this.#job = job;
    this.#context = context;
    this.#catalogue = catalogue;
  }

  static async open(
    format: KeyedFormat,
    job: PlacedDocument,
    context: ReadContext,
    surroundings: Surroundings,
  ): Promise<KeyedUpdate> {
    const catalogue = await format.open(job.input, context);
    checkHeapRoom(job.input.name, {
      texts: catalogue.entries.length,
      characters: sum(catalogue.entries, ({ source }) => source.length),
      languages: job.paths.size,
      // What is replaced stays at hand, in case its successor fails.
      copies: context.force ? 2 : 1,
    });
    const update = new KeyedUpdate(job, context, catalogue);
    for (const [language, path] of job.paths) {
      update.#editions.set(language, await update.#editionAt(path, language, surroundings));
    }
    return update;
  }

  /** Translations that stay, over all languages. */
  get kept(): number {
    return this.#context.force ? 0 : sum(this.#editions.values(), ({ revision }) => revision.current);
  }

  /** Whether one output can hold several languages. */
  get isShared(): boolean {
    return this.#catalogue.writeTogether !== undefined;
  }

  arrears(): Arrears[] {
    return [...this.#editions].flatMap(([language, { path, earlier, revision }]): Arrears[] => {
      const place = { file: this.#job.input.name, output: path, language };
      if (!earlier) return [{ ...place, state: 'missing' }];
      const keys = revision.differences();
      return areNone(keys) ? [] : [{ ...place, state: 'stale', keys }];
    });
  }

  /** Asks only for what the outputs lack. `onWrite` is told what each new output is made from. */
  document(onWrite: (provenance: Provenance) => void): Document {
    const catalogue = this.#catalogue;
    const editionOf = (language: string): Edition => this.#editions.get(language) as Edition;
    const byPath = new Map<string, Map<string, Values<unknown>>>();

    return catalogueDocument(catalogue, this.#context, {
      language: [...this.#editions.values()].find(({ provenance }) => provenance?.from)?.provenance?.from,
      kept: (entry, language) => editionOf(language).revision.kept(entry),
      write: (settled, { source, target }) => {
        const { path, revision, earlier } = editionOf(target);
        const input = this.#job.input.name;
        onWrite({ input, output: path, language: target, from: source, keys: revision.fingerprints(settled) });
        if (catalogue.writeTogether) {
          // Languages that share a path are written in turn, so the last holds them all.
          const languages = new Map(byPath.get(path)).set(target, valuesOf(settled));
          byPath.set(path, languages);
          return catalogue.writeTogether(languages);
        }
        // With nothing to change, even a person's comments and layout stay.
        const untouched = earlier && !catalogue.own && !this.#context.force && areNone(revision.differences());
        return untouched ? earlier.bytes() : catalogue.write(valuesOf(settled), target);
      },
    });
  }

  async #editionAt(path: string, language: string, { ledger, places }: Surroundings): Promise<Edition> {
    const [catalogue, context] = [this.#catalogue, this.#context];
    const known = ledger.of(path);
    const provenance = known.find((candidate) => candidate.language === language);
    const inOtherLanguage = !provenance && known.length > 0 && !this.isShared;
    const earlier = inOtherLanguage ? undefined : await places.read(path);
    const output = earlier?.size
      ? await catalogue.readOutput(earlier, language).catch((error) => this.#unusable(error))
      : undefined;
    const before = output && { output, recorded: provenance?.keys };
    const revision = new Revision(catalogue, language, context, this.#sourcePrints, before);
    if (!provenance && revision.current > 0 && !context.force) {
      context.warn(
        `the lock file does not know ${path}, so the translations in it are taken to be up to date. --force replaces them.`,
      );
    }
    return { path, revision, provenance, earlier: output && earlier };
  }

  /** It may hold a person's work, so it is replaced only when that is asked for. */
  #unusable(error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    if (this.#context.force) return undefined;
    throw new InputError(error.place, `${error.reason} Or delete it, to have it translated anew.`, { cause: error });
  }
}

function areNone({ missing, stale, removed }: Differences): boolean {
  return missing.length + stale.length + removed.length === 0;
}
