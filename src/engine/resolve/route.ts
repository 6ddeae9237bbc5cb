import type { LanguagePair } from '../../core/language.ts';
import type { Content, Term } from '../../core/segment.ts';
import type { Channel } from '../../dispatch/channel.ts';
import type { Dispatcher } from '../../dispatch/dispatcher.ts';
import type { Phrase } from '../../formats/kit/phrase/phrase.ts';
import type { TermMatcher } from '../../glossary/glossary.ts';
import type { Example, ProviderText } from '../../providers/provider.ts';
import type { SegmentResult } from '../types.ts';

/** One job's way to one provider. */
export interface Lane {
  readonly channel: Channel;
  readonly dispatcher: Dispatcher;
  /** Notes a translation that the provider delivered. */
  delivered(target: string, characters: number): void;
}

/** All that a job needs to translate one pair of languages. */
export interface Route extends LanguagePair {
  /** The providers that support the pair, in the order in which they are tried. None if the text needs only copying. */
  readonly lanes: readonly Lane[];
  readonly matcher: TermMatcher | undefined;
  /** Defined if a lane reads hints. */
  readonly examples: ((text: string) => readonly Example[]) | undefined;
}

export type Hints = Pick<ProviderText, 'note' | 'key' | 'before' | 'after'>;

/** A phrase to be translated. */
export interface Query {
  readonly phrase: Phrase;
  /** Its key in the memory. */
  readonly key: string;
  readonly characters: number;
  readonly hints: Hints;
}

/** Whoever wants a phrase. It hears once of each route that it asked for. */
export interface Asker {
  settle(route: Route, outcome: Outcome): void;
  /** Only with a fault that no other text would get past. */
  fail(route: Route, error: unknown): void;
}

/** What became of one phrase in one language. It has an answer or a failure. */
export interface Outcome {
  readonly answer?: Content;
  readonly failure?: string;
  readonly origin?: SegmentResult['origin'];
  readonly provider?: string;
  /** One on each line. */
  readonly warnings?: string;
  readonly terms?: readonly Term[];
}
