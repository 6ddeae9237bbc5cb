import type { Diagnostic } from '../core/diagnostics.ts';
import type { LanguagePair } from '../core/language.ts';
import type { Content } from '../core/segment.ts';
import type { ProviderText } from '../providers/provider.ts';

/** One text, to be sent for one language. */
export interface Submission extends LanguagePair {
  /** Submissions with the same key have the same text, so their languages can share a request. */
  readonly key: string;
  readonly text: ProviderText;
}

/** What came of a submission. With neither an answer nor an error, the provider's reply left the text out. */
export interface SubmissionResult<Item extends Submission = Submission> {
  readonly submission: Item;
  /** As the provider gave it, unchecked. */
  readonly answer?: Content;
  /** What the provider itself says of its answer. */
  readonly warning?: Diagnostic;
  readonly error?: unknown;
}
