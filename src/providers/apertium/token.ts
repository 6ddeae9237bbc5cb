import type { Slot } from './encode.ts';
import type { Spans } from './pieces.ts';

/** A word, a space or a sign of the reply, or a slot that stands among them. */
export interface Token {
  text: string;
  spans: Spans;
  readonly slot?: Slot;
  /** It came back without a label. */
  readonly bare?: boolean;
}
