import type { Formality } from '../../../../providers/provider.ts';
import type { GlossaryChoice } from '../../glossary-cache.ts';
import type { Status } from '../../status.ts';
import { StatusError } from '../../status.ts';

/** How some texts are to be translated. Requests that agree in all of it can share a job. */
export interface TextSettings {
  readonly project: string;
  /** Canonical tags. */
  readonly source?: string;
  readonly targets: readonly string[];
  readonly html: boolean;
  /** A chain such as `deepl,azure`. Default: the server's own for each language. */
  readonly provider?: string;
  readonly glossary?: GlossaryChoice;
  /** A glossary that came with the request. */
  readonly terms?: readonly { readonly source: string; readonly target: string }[];
  /** It follows a translation of the same texts without the glossary. */
  readonly isRepeat?: boolean;
  readonly context?: string;
  readonly formality?: Formality;
  /** Instructions on how to translate. */
  readonly style?: string;
}

/** One interactive request. */
export interface TextOrder {
  readonly settings: TextSettings;
  readonly texts: readonly string[];
  /** In milliseconds since 1970. */
  readonly deadline: number;
}

export interface TranslatedText {
  /** Only if it was not given. */
  readonly detected?: { readonly language: string; readonly confidence: number };
  /** By canonical tag. Each language is in one of these two. */
  readonly translations: Readonly<Record<string, string>>;
  readonly failures: Readonly<Record<string, Status>>;
}

export interface TextAnswer {
  readonly texts: readonly TranslatedText[];
  /** Nothing had to be bought. */
  readonly remembered: boolean;
  readonly providers: readonly string[];
  /** The codes of the translations' quality warnings. */
  readonly warningCodes: readonly string[];
  /** The glossary's entries that were found in the texts. */
  readonly matchedTerms: number;
}

/** The translations into one language, for the APIs that answer all or nothing. */
export function translationsInto(target: string, { texts }: Pick<TextAnswer, 'texts'>): string[] {
  return texts.map(({ translations, failures }, index) => {
    const failure = failures[target];
    if (!failure) return translations[target] as string;
    throw StatusError.from({
      ...failure,
      message: `Text ${index + 1} of ${texts.length} was not translated: ${failure.message}`,
    });
  });
}
