import { sum } from '../../../core/collections.ts';
import type { Hypothesis } from '../network/beam.ts';
import { AlignedText, type Alignment } from './aligned-text.ts';
import type { Tokenizer } from './tokenizer.ts';

export interface AttentionLayout {
  readonly layers: number;
  /** The tokens before the sentence's own, such as one that names a language. */
  readonly prefixLength: number;
  /** For each of the sentence's tokens, its offset in the source. */
  readonly offsets: readonly number[];
}

const UNALIGNED: Alignment = { offsets: [], shares: [] };

/** A hypothesis as text, aligned with its source by what the decoder attended to. */
export function readHypothesis(
  { tokens, attention }: Hypothesis,
  tokenizer: Tokenizer,
  layout: AttentionLayout,
): AlignedText {
  const target = new AlignedText();
  for (const [step, token] of tokens.entries()) {
    const [choosing, reading] = [attention[step], attention[step + 1]];
    const text = tokenizer.textOf(token);
    const isAfterSpace = (target.text.at(-1) ?? ' ') === ' ';
    target.append(
      isAfterSpace ? text.trimStart() : text,
      choosing ? align(choosing, reading ?? choosing, layout) : UNALIGNED,
    );
  }
  target.replace({ start: target.text.trimEnd().length, end: target.text.length }, '');
  return target;
}

/**
 * A decoder's upper layers look at the source of the token that they are choosing. Its lower layers look at the source
 * of the token that they have just read, one step later, and are the more exact (Chen and others, EMNLP 2020).
 */
function align(
  choosing: Float32Array,
  reading: Float32Array,
  { layers, prefixLength, offsets }: AttentionLayout,
): Alignment {
  const weights = offsets.map((_, token) => {
    let weight = Number.EPSILON;
    for (let layer = 0; layer < layers; layer++) {
      const at = (layer * choosing.length) / layers + prefixLength + token;
      weight += layer < Math.floor(layers / 2) ? 2 * (reading[at] as number) : (choosing[at] as number);
    }
    return weight;
  });
  const total = sum(weights, (weight) => weight);
  return { offsets, shares: weights.map((weight) => weight / total) };
}
