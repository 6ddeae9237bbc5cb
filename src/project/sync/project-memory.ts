import { sameLanguage } from '../../core/language.ts';
import { type Content, isCode, type Segment, type Syntaxes, sameContent } from '../../core/segment.ts';
import { approvedAmong } from '../../engine/stages/reuse.ts';
import { phraseOf } from '../../engine/unit.ts';
import { alignPhrases } from '../../formats/kit/phrase/align.ts';
import { labelKeyOf, placeKeyOf } from '../../memory/labels.ts';
import { encodeWarnings } from '../../memory/warnings.ts';
import {
  ADOPTED,
  APPROVED,
  labelPhraseKey,
  type MemoryEntry,
  type MemoryMatch,
  memoryFigures,
  phraseKey,
  recall,
  remember,
} from '../../store/memory.ts';
import type { Store } from '../../store/store.ts';
import { shortFingerprint } from '../lock/fingerprint.ts';
import { isHuman } from '../lock/record.ts';
import type { DisplacedText, SegmentPair, TargetText, TargetUpdate } from './update.ts';

/** No provider's answers have this variant, so an old wording can be searched for, and is never reused. */
const OUTDATED = 'outdated';
const OUTDATED_WARNING = encodeWarnings([
  { code: 'translation-replaced', message: 'A person wrote it for an earlier source.' },
]);

/** The languages and the user's placeholder syntaxes of one output. */
export interface MemoryScope {
  /** The source file. */
  readonly file: string;
  readonly source: string | undefined;
  readonly target: string;
  readonly placeholders: Syntaxes;
}

/** A segment as the translation memory knows it. */
interface Lookup {
  readonly source: Content;
  /** The output's translation of it, in the same codes. */
  readonly target: Content | undefined;
  readonly labelKey: string | undefined;
  /** The key of the phrase, and that under which a person's translation of it is stored. */
  readonly general: string;
  readonly own: string;
  /** The key of a correction that holds for this place only. */
  readonly place: string;
}

/** What a project gives to the translation memory, and takes from it besides new translations. */
export class ProjectMemory {
  readonly #store: Store;
  readonly #isReadOnly: boolean;
  #corrected: Promise<string[]> | undefined;

  constructor(store: Store, isReadOnly: boolean) {
    this.#store = store;
    this.#isReadOnly = isReadOnly;
  }

  /** Whether anybody has imported or reviewed a translation into the language. */
  async hasCorrections(language: string): Promise<boolean> {
    this.#corrected ??= memoryFigures(this.#store, { provider: 'approved' }).then((figures) =>
      figures.map(({ targetLanguage }) => targetLanguage),
    );
    return (await this.#corrected).some((other) => sameLanguage(other, language));
  }

  /** Stores an output's translations by people, and has those by machines redone that somebody has corrected since. */
  async exchange(update: TargetUpdate, scope: MemoryScope): Promise<void> {
    const hasCorrections = await this.hasCorrections(scope.target);
    const texts = update
      .texts()
      .filter(
        ({ state, author }) =>
          state === 'current' && (author === 'person' || (hasCorrections && author !== 'unaligned')),
      )
      .map((text) => ({ text, lookups: text.segments().flatMap((pair) => lookupOf(pair, scope) ?? []) }));
    const known = await this.#recall(texts.flatMap(({ lookups }) => lookups));

    const adopted = new Map<string, MemoryEntry>();
    for (const { text, lookups } of texts) {
      const isMachines =
        text.isAuthorGuessed &&
        lookups.length > 0 &&
        lookups.every((each) => isMachineAnswer(text, each, known, scope));
      if (isMachines) update.creditMachine(text);
      if (text.author !== 'person' || isMachines) {
        if (lookups.some((each) => isCorrected(text, each, known, scope))) update.redo(text);
      } else if (!text.messages().some(({ isFuzzy }) => isFuzzy)) {
        for (const lookup of lookups) if (lookup.target) adopted.set(lookup.own, entryOf(lookup, lookup.target, scope));
      }
    }
    // A correction that was imported on purpose is not replaced by what one file happens to say.
    const isNews = ({ phrase, target }: MemoryEntry): boolean => {
      const stored = known
        .get(phrase)
        ?.find(({ variant, targetLanguage }) => variant === APPROVED && targetLanguage === scope.target);
      return !stored || (stored.provider === ADOPTED && !sameContent(stored.target, target));
    };
    await this.#remember([...adopted.values()].filter(isNews));
  }

  /** Keeps people's wordings whose source has changed, filed under the new source. */
  async keepOutdated(displaced: readonly DisplacedText[], scope: MemoryScope): Promise<void> {
    const entries = displaced.flatMap(({ author, segments: [segment] = [], translation }): MemoryEntry[] => {
      const lookup = isHuman(author) && segment && lookupOf({ segment }, scope);
      if (!lookup) return [];
      const variant = `${OUTDATED} ${shortFingerprint(translation)}`;
      return [{ ...entryOf(lookup, [translation], scope), variant, warning: OUTDATED_WARNING }];
    });
    await this.#remember(entries);
  }

  /** A fingerprint of the corrections that there are for some segments. Undefined if there are none. */
  async correctionsOf(segments: readonly Segment[], scope: MemoryScope): Promise<string | undefined> {
    const lookups = segments.flatMap((segment) => lookupOf({ segment }, scope) ?? []);
    const known = await this.#recall(lookups);
    const corrections = lookups.flatMap((lookup) => correctionOf(lookup, known, scope)?.target ?? []);
    return corrections.length > 0 ? shortFingerprint(JSON.stringify(corrections)) : undefined;
  }

  #recall(lookups: readonly Lookup[]): Promise<Known> {
    return recall(this.#store, [...new Set(lookups.flatMap(({ general, own, place }) => [general, own, place]))]);
  }

  async #remember(entries: readonly MemoryEntry[]): Promise<void> {
    if (entries.length > 0 && !this.#isReadOnly) await remember(this.#store, entries);
  }
}

type Known = ReadonlyMap<string, readonly MemoryMatch[]>;

function lookupOf({ segment, translation }: SegmentPair, { file, placeholders }: MemoryScope): Lookup | undefined {
  const syntaxes = placeholders.length > 0 ? [...placeholders, ...(segment.syntaxes ?? [])] : segment.syntaxes;
  const source = phraseOf({ content: segment.content, syntaxes })?.content;
  if (!source) return undefined;
  const pair = translation && alignPhrases(segment.content, translation, syntaxes);
  const [general, labelKey] = [phraseKey('', source), labelKeyOf(source, segment.key)];
  const own = labelKey === undefined ? general : labelPhraseKey(general, labelKey);
  const place = labelPhraseKey(general, placeKeyOf(file, segment.id, segment.key));
  return { source, target: typeof pair === 'object' ? pair.target : undefined, labelKey, general, own, place };
}

function entryOf({ source, own, labelKey }: Lookup, target: Content, scope: MemoryScope): MemoryEntry {
  return {
    phrase: own,
    project: '',
    labelKey,
    source,
    target,
    sourceLanguage: scope.source,
    targetLanguage: scope.target,
    variant: APPROVED,
    provider: ADOPTED,
    warning: undefined,
    createdAt: Date.now(),
  };
}

/** The person's translation that the engine would take, if it was imported or reviewed. */
function correctionOf({ general, own, place }: Lookup, known: Known, scope: MemoryScope): MemoryMatch | undefined {
  const match = [place, own, general].map((key) => approvedAmong(known.get(key) ?? [], scope)).find(Boolean);
  return match?.provider === ADOPTED ? undefined : match;
}

function isCorrected(text: TargetText, lookup: Lookup, known: Known, scope: MemoryScope): boolean {
  const correction = correctionOf(lookup, known, scope);
  return correction !== undefined && !holds(text, lookup, correction.target);
}

function isMachineAnswer(text: TargetText, lookup: Lookup, known: Known, scope: MemoryScope): boolean {
  const isMachines = ({ variant, provider, targetLanguage }: MemoryMatch): boolean =>
    variant !== APPROVED && provider !== ADOPTED && targetLanguage === scope.target;
  return (known.get(lookup.general) ?? []).some((match) => isMachines(match) && holds(text, lookup, match.target));
}

/** Whether the output has this translation of a segment. Of a message with several forms, only the words can be compared. */
function holds(text: TargetText, { target }: Lookup, translation: Content): boolean {
  if (target) return sameContent(target, translation);
  const written = [text.translation, ...text.messages().flatMap(({ targets }) => targets)].join('\n');
  return translation.every(
    (inline) => isCode(inline) || inline.split(/\d+/).every((words) => written.includes(words.trim())),
  );
}
