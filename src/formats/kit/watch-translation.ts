import type { Content, Segment } from '../../core/segment.ts';
import type { Translation, TranslatorKind } from '../format.ts';

/** A text that is made of several segments counts as the work of the least trusted of their translators. */
const BY_TRUST: readonly TranslatorKind[] = ['pseudo', 'stopgap', 'machine', 'approved'];

/** Passes a translation on, and notes how the segments that were asked of it have fared since the last `reset`. */
export class WatchedTranslation implements Translation {
  readonly source: string | undefined;
  readonly target: string;
  /** Undefined until a segment is asked for. */
  translator: TranslatorKind | undefined;
  hasFailed = false;
  readonly #translation: Translation;

  constructor(translation: Translation, source: string | undefined) {
    this.source = source;
    this.target = translation.target;
    this.#translation = translation;
  }

  reset(): void {
    this.translator = undefined;
    this.hasFailed = false;
  }

  // Properties, since a format may pass them on alone.
  readonly of = (segment: Segment): Content | undefined => {
    const answer = this.#translation.of(segment);
    const translator = this.#translation.translatorOf?.(segment) ?? 'machine';
    if (!this.translator || BY_TRUST.indexOf(translator) < BY_TRUST.indexOf(this.translator))
      this.translator = translator;
    this.hasFailed ||= answer === undefined;
    return answer;
  };

  readonly warn: Translation['warn'] = (message, id, details) => this.#translation.warn(message, id, details);
}
