// The records that the stages work on.
import type { Diagnostic } from '../core/diagnostics.ts';
import type { LanguagePair } from '../core/language.ts';
import { type Content, type GlossedContent, hasWords, type Segment } from '../core/segment.ts';
import type { Channel } from '../dispatch/channel.ts';
import { Phrase } from '../formats/kit/phrase/phrase.ts';
import type { TermMatcher } from '../glossary/glossary.ts';
import type { LanguageStyle, ProviderText } from '../providers/provider.ts';
import type { MemoryMatch } from '../store/memory.ts';
import type { SharedAnswers } from './quality/shared-answers.ts';
import type { SectionContent } from './sources/source.ts';
import type { SourceRun } from './sources/source-run.ts';
import type { SegmentResult } from './types.ts';

/** One text in one target language. Each stage fills in its own fields. */
export interface Unit {
  readonly text: SourceText;
  readonly route: Route;
  /** Set if it is one piece of a text that is too long for a request. */
  readonly pieceOf?: CutText;
  /** Set if it asks the reviewer to revise that unit's translation. */
  readonly reviewOf?: Unit;

  /** `reuse`: a person's translation for this label's own key. */
  correction?: MemoryMatch;
  /** `deduplicate`: equal units that get this one's result. */
  duplicates?: Unit[];
  /** `reuse`: the phrase with this language's terms marked. */
  content: GlossedContent;
  /** `enrich`: what a language model is told besides the text. */
  hints?: Omit<ProviderText, 'content'>;

  /** The translation of the phrase. A finished unit has this or a `failure`. */
  target?: Content;
  failure?: Diagnostic;
  warnings?: readonly Diagnostic[];
  origin?: SegmentResult['origin'];
  /** The name of the provider that made the translation, now or earlier. */
  provider?: string;
  /** `translate`: the channel that answered in this job. */
  channel?: Channel;
  /** `review`: whether this job has sent it to the reviewer, and who has reviewed it, now or earlier. */
  isReviewed?: boolean;
  reviewer?: string;
}

/** A segment with words. Its units, one for each language, share it. */
export interface SourceText {
  readonly segment: Segment;
  /** Unique in its file, if the job has a use for that. Otherwise it is the segment's id. */
  readonly key: string;
  readonly phrase: Phrase;
  /** The phrase's key in the translation memory. */
  readonly hash: string;
  /** The segment's key, if it is a short label, whose translation depends on its place. */
  readonly labelKey?: string;
  /** The most characters that its translation may have. */
  readonly maxLength?: number;
  /** The segment's code points. */
  readonly characters: number;
  readonly section: Section;
  /** Its place among the section's texts. */
  readonly index: number;
  /** By the language's place among the source's targets. Empty where it was not asked for. */
  readonly units: (Unit | undefined)[];
}

/** A document, or one stretch of a streamed file. It is written when its last unit is finished. */
export interface Section {
  readonly run: SourceRun;
  readonly content: SectionContent;
  readonly texts: SourceText[];
  /** Its units that are not finished yet. */
  unfinished: number;
  /** What holding it costs, in characters. */
  weight: number;
}

/** A long text whose pieces are translated on their own. */
export interface CutText {
  readonly unit: Unit;
  /** In order. A piece with no words has no unit. */
  readonly pieces: { readonly content: Content; readonly unit?: Unit }[];
  unfinished: number;
}

/** All that one job needs to translate one pair of languages. */
export interface Route extends LanguagePair {
  /** The providers that support the pair, in the order in which they are tried. None if the text needs only copying. */
  readonly channels: readonly Channel[];
  readonly matcher: TermMatcher | undefined;
  /** Whether one of the providers reads hints. */
  readonly readsHints: boolean;
  readonly style: LanguageStyle;
  /** The same pair on the job's reviewer, if it has one. */
  readonly review?: Route;
  /** By their key, the units that are not finished, for duplicates to join. */
  readonly unfinished: Map<string, Unit>;
  /** By their key, the texts that failed, so that a later duplicate is not tried again. */
  readonly failures: Map<string, Diagnostic>;
  /** The answers that providers have given, to notice one that is given for many texts. */
  readonly answers: SharedAnswers;
  /** Set once every provider is given up for the pair. All units that need one then fail with this. */
  failure?: Diagnostic;
}

/** Whether a channel only gives the gist, in place of a model that the route's first provider may yet fetch. */
export function isStopgap(channel: Channel, { channels: [first] }: Route): boolean {
  return channel !== first && channel.provider.isStopgap === true && first?.provider.prepare !== undefined;
}

/** Undefined if the segment has nothing for a provider to translate. */
export function phraseOf({ content, syntaxes }: Pick<Segment, 'content' | 'syntaxes'>): Phrase | undefined {
  const phrase = hasWords(content) ? new Phrase(content, syntaxes) : undefined;
  return phrase && hasWords(phrase.content) ? phrase : undefined;
}

/** Every field is there from the start, so that all units have one shape. */
export function unitOf(text: SourceText, route: Route, pieceOf?: CutText): Unit {
  return {
    text,
    route,
    pieceOf,
    reviewOf: undefined,
    correction: undefined,
    duplicates: undefined,
    content: text.phrase.content,
    hints: undefined,
    target: undefined,
    failure: undefined,
    warnings: undefined,
    origin: undefined,
    provider: undefined,
    channel: undefined,
    isReviewed: false,
    reviewer: undefined,
  };
}

/** What sets a text apart from an equal one, for a provider that reads hints. Empty if nothing does. */
export function distinctionOf({ segment, labelKey, maxLength }: SourceText): string {
  return segment.note || labelKey || maxLength ? JSON.stringify([segment.note, labelKey, maxLength]) : '';
}

export function addWarnings(unit: Unit, warnings: readonly Diagnostic[] | undefined): void {
  if (warnings?.length) unit.warnings = [...(unit.warnings ?? []), ...warnings];
}
