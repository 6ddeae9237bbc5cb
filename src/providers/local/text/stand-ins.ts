import { isTerm } from '../../../core/segment.ts';
import type { AlignedText } from './aligned-text.ts';
import { isJoining, JOINING, type Range } from './range.ts';
import { SLOT, type Slot, type Source } from './source.ts';

/** What a model is shown in a slot's place, and what its translation must then hold. */
export interface StandIn {
  readonly shown: string;
  readonly expected: string;
  /** A made-up word, which must not stay in the translation even once. */
  readonly isInvented: boolean;
}

/** A slot of a sentence, with the stand-ins that are still to be tried, the current one first. */
export interface SlotTrial {
  readonly offset: number;
  readonly slot: Slot;
  readonly standIns: StandIn[];
}

/** An English plural, perhaps after one more word: the slot before it is most likely a count. */
const COUNTED =
  /^ (?!(?:is|was|has|does|as|and|or|to|in|on|for|with|from|of)\b)(?:[a-z]+ )?(?:[a-z]+[a-rt-z]s|people|more)\b|^ ?%|^ (?:of|out of) [\d\uFFFC]/;

/**
 * A term is first left to the model, which often chooses the glossary's word itself. Then the model is shown the
 * translation, to copy it and fit the sentence around it. Only then, and for any other slot, a word is made up.
 */
export function planStandIns(source: Source, sentence: Range, canRead: (text: string) => boolean): SlotTrial[] {
  const text = source.text.slice(sentence.start, sentence.end);
  const invent = (spell: (serial: number) => string): (() => StandIn) => {
    let serial = 0;
    return () => {
      while (text.includes(spell(serial))) serial++;
      const word = spell(serial++);
      return { shown: word, expected: word, isInvented: true };
    };
  };
  const name = invent((serial) => `X${serial + 1}`);
  // These numbers take the general plural in Slavic languages too.
  const count = invent((serial) => String(25 + 10 * (serial >> 2) + (serial % 4)));
  const otherName = invent((serial) => `QZ${serial + 1}`);

  return Array.from(text.matchAll(/\uFFFC/g), ({ index }) => {
    const offset = sentence.start + index;
    const slot = source.slots.get(offset) as Slot;
    const term = slot.content.find(isTerm);
    if (!term) {
      const likeliestFirst = COUNTED.test(text.slice(index + 1)) ? [count(), name()] : [name(), count()];
      return { offset, slot, standIns: [...likeliestFirst, otherName()] };
    }
    const shown = canRead(term.target) ? [...new Set([term.source, term.target])].filter(canRead) : [];
    const real = shown.map((word) => ({ shown: word, expected: term.target, isInvented: false }));
    return { offset, slot, standIns: [...real, name(), otherName()] };
  });
}

/** A sentence as the model is shown it, with the offset in the source of each of its characters. */
export function showSentence(
  { text }: Source,
  sentence: Range,
  trials: readonly SlotTrial[],
): { text: string; offsets: number[] } {
  const shown = { text: '', offsets: [] as number[] };
  const standIns = new Map(trials.map(({ offset, standIns }) => [offset, standIns[0]?.shown]));
  for (let at = sentence.start; at < sentence.end; at++) {
    const standIn = standIns.get(at);
    const before = standIn && isJoining(shown.text.at(-1)) ? ' ' : '';
    const after = standIn && isJoining(text[at + 1]) ? ' ' : '';
    const added = before + (standIn ?? text.charAt(at)) + after;
    shown.text += added;
    for (let count = 0; count < added.length; count++) shown.offsets.push(at);
  }
  return shown;
}

/** Puts each slot where its stand-in came back. Returns those whose stand-in was lost, or came back twice. */
export function restoreSlots(target: AlignedText, source: Source, trials: readonly SlotTrial[]): SlotTrial[] {
  const lengthOf = (trial: SlotTrial): number => trial.standIns[0]?.expected.length ?? 0;
  // A short term must not take a word of a longer one.
  return trials
    .toSorted((a, b) => lengthOf(b) - lengthOf(a))
    .filter((trial) => {
      const { offset, slot, standIns } = trial;
      const standIn = standIns[0] as StandIn;
      const pattern = patternOf(standIn);
      const shareOf = (range: Range): number => target.share(range, { start: offset, end: offset + 1 });
      const [best, ...others] = target.rangesOf(pattern).sort((a, b) => shareOf(b) - shareOf(a));
      if (!best) return true;
      target.putSlot(withJoins(best, target.text, source.text, offset), offset, slot);
      if (!standIn.isInvented) return false;
      for (const { start, end } of target.rangesOf(pattern).reverse()) {
        target.replace({ start: target.text[start - 1] === ' ' ? start - 1 : start, end }, '');
      }
      return others.length > 0;
    });
}

/** The last resort for a slot that the model drops: it goes where the words around it went. */
export function insertSlot(target: AlignedText, { offset, slot }: SlotTrial): void {
  if (target.alignments.some((alignment) => alignment.slot === slot)) return;
  const words = target.rangesOf(/\S*[^\s.,;:!?]/gu);
  const at = words[target.cutAt(offset, words) - 1]?.end ?? 0;
  target.replace({ start: at, end: at }, ' ');
  const start = at > 0 ? at + 1 : 0;
  target.putSlot({ start, end: start }, offset, slot);
}

function patternOf({ expected, isInvented }: StandIn): RegExp {
  // A model may space a made-up word, or write its X as the Cyrillic or Greek letter of that shape.
  const spelling = isInvented
    ? expected.replace(/(?<=\D)(?=\d)/, ' ?').replace('X', '[XХΧ]')
    : expected.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/['’]/g, "['’]");
  // Korean joins its particles to the word before them.
  const edge = isInvented ? String.raw`[\p{sc=Latin}\p{N}]` : String.raw`(?!\p{sc=Hangul})${JOINING}`;
  return new RegExp(`(?<!${edge})${spelling}(?!${edge})`, 'giu');
}

/** A slot that was joined to a word or to another slot was shown apart from it, and is joined again. */
function withJoins({ start, end }: Range, target: string, source: string, offset: number): Range {
  const isJoined = (character: string | undefined): boolean => character === SLOT || isJoining(character);
  return {
    start: isJoined(source[offset - 1]) && target[start - 1] === ' ' ? start - 1 : start,
    end: isJoining(source[offset + 1]) && target[end] === ' ' ? end + 1 : end,
  };
}
