import type { Range } from './range.ts';
import { SLOT, type Slot, type Source } from './source.ts';

/** Where a part of a translation comes from: offsets in the source, in order, with shares that add up to one. */
export interface Alignment {
  readonly offsets: readonly number[];
  readonly shares: readonly number[];
  /** What stands here, if this is a slot. */
  readonly slot?: Slot;
}

/** How much of an alignment lies in a range of the source. */
export function shareIn({ offsets, shares }: Alignment, { start, end }: Range): number {
  if ((offsets[0] ?? end) >= end || (offsets.at(-1) as number) < start) return 0;
  return offsets.reduce(
    (total, offset, at) => (offset >= start && offset < end ? total + (shares[at] as number) : total),
    0,
  );
}

export function alignedTo(offset: number, slot?: Slot): Alignment {
  return { offsets: [offset], shares: [1], slot };
}

/** A translation in which each character knows where it comes from. */
export class AlignedText {
  text = '';
  /** One for each UTF-16 unit. Those of one token are the same object. */
  readonly alignments: Alignment[] = [];

  /** A part of the source that is not translated. */
  static copyOf({ text, slots }: Source, { start, end }: Range): AlignedText {
    const copy = new AlignedText();
    for (let at = start; at < end; at++) copy.append(text.charAt(at), alignedTo(at, slots.get(at)));
    return copy;
  }

  append(text: string, alignment: Alignment): void {
    this.replace({ start: this.text.length, end: this.text.length }, text, alignment);
  }

  appendAll(other: AlignedText): void {
    this.text += other.text;
    for (const alignment of other.alignments) this.alignments.push(alignment);
  }

  /** By default, the new text is aligned as the one that it replaces or follows. */
  replace({ start, end }: Range, text: string, alignment?: Alignment): void {
    const { offsets = [], shares = [] } = this.alignments[start] ?? this.alignments.at(-1) ?? {};
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    this.alignments.splice(start, end - start, ...Array<Alignment>(text.length).fill(alignment ?? { offsets, shares }));
  }

  /** The mean share of a part of the translation that comes from a range of the source. */
  share(part: Range, source: Range): number {
    let total = 0;
    let share = 0;
    for (let at = part.start; at < part.end; at++) {
      const alignment = this.alignments[at] as Alignment;
      if (at === part.start || alignment !== this.alignments[at - 1]) share = shareIn(alignment, source);
      total += share;
    }
    return total / (part.end - part.start);
  }

  /** Where a global pattern matches. */
  rangesOf(pattern: RegExp): Range[] {
    return Array.from(this.text.matchAll(pattern), ({ 0: match, index }) => ({
      start: index,
      end: index + match.length,
    }));
  }

  /** The place among `parts` that best separates what comes from before an offset of the source from the rest. */
  cutAt(offset: number, parts: readonly Range[]): number {
    let [best, bestScore, score] = [0, 0, 0];
    for (const [at, part] of parts.entries()) {
      score += this.share(part, { start: 0, end: offset }) - 0.5;
      if (score > bestScore) [best, bestScore] = [at + 1, score];
    }
    return best;
  }

  putSlot(range: Range, offset: number, slot: Slot): void {
    this.replace(range, SLOT, alignedTo(offset, slot));
  }
}
