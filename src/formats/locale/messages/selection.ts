import { cached } from '../../../core/collections.ts';
import type { Translation } from '../../format.ts';
import type { Message } from './dialect.ts';
import { isSelector, type MessagePart, type Selector } from './icu-syntax.ts';
import { categoryOf, isCategory, neededForms, otherSingulars } from './plurals.ts';
import { isToken, joined, type Label, type Piece, Sentence, spell } from './sentence.ts';

/** Selectors in a row multiply. Past this many sentences, each is translated apart from the words round it. */
const MAX_SENTENCES = 36;
const USUAL_PLURAL_FORMS = 4;

/** A branch of the translation: its key, and the source's key that it is made from. */
interface Choice {
  readonly key: string;
  readonly from: string;
  readonly samples?: readonly number[];
}

/** The way from the message's root to a branch. */
interface Path {
  readonly within?: Selector;
  readonly samples: ReadonlyMap<string, readonly number[]>;
}

/** How a message syntax with selectors, such as ICU's or Fluent's, is written. */
export interface Notation {
  /** A wording that is right for 1 alone gets a branch for that number, where the singular serves 21 too. */
  readonly addsExactOne: boolean;
  sentence(pieces: readonly Piece[], within: Selector | undefined): string;
  selector(selector: Selector, branches: readonly (readonly [key: string, text: string])[]): string;
}

/** Moves the words round each selector into its branches, so that every branch is a whole sentence. */
export function selectingMessage(
  text: string,
  parts: readonly MessagePart[],
  label: Label,
  notation: Notation,
): Message {
  const sentences = new Map<string, Sentence>();

  function translate(translation: Translation): string {
    let changed = false;

    function say(pieces: readonly Piece[], { samples }: Path): readonly Piece[] {
      const sentence = cached(sentences, JSON.stringify(pieces), () => new Sentence(pieces, label));
      const answer = sentence.translate(translation, samples);
      changed ||= spell(answer) !== spell(pieces);
      return answer;
    }

    function write(sequence: readonly MessagePart[], path: Path): string {
      const selector = sequence.find(isSelector);
      if (!selector) return notation.sentence(say(sequence as Piece[], path), path.within);
      if (sequence.length > 1 && countSentences(sequence) > MAX_SENTENCES) return writeApart(sequence, path);

      const keys = keysByVariable(sequence).get(selector.variable) ?? new Set();
      const choose = (key: string): MessagePart[] => resolve(sequence, selector.variable, key, translation.source);
      const choices = choicesFor(selector, keys, choose, translation, notation);
      changed ||= choices.length !== keys.size || choices.some(({ key }) => !keys.has(key));
      const branches = choices.map(({ key, from, samples }) => {
        const allSamples = samples ? new Map([...path.samples, [selector.variable, samples]]) : path.samples;
        return [key, write(choose(from), { within: selector, samples: allSamples })] as const;
      });
      return notation.selector(selector, branches);
    }

    function writeApart(sequence: readonly MessagePart[], path: Path): string {
      const standIns = sequence.map(
        (part, at): Piece => (isSelector(part) ? { kind: 'word', raw: `{${at}}`, position: at } : part),
      );
      const pieces = say(standIns, path).map((piece): Piece => {
        if (!isToken(piece) || piece.position === undefined) return piece;
        return { kind: 'word', raw: write([sequence[piece.position] as MessagePart], path) };
      });
      return notation.sentence(pieces, path.within);
    }

    const written = write(parts, { samples: new Map() });
    return changed ? written : text;
  }

  return { showsCount: true, translate };
}

function keysByVariable(
  parts: readonly MessagePart[],
  found = new Map<string, Set<string>>(),
): Map<string, Set<string>> {
  for (const { variable, branches } of parts.filter(isSelector)) {
    for (const [key, branch] of branches) {
      cached(found, variable, () => new Set()).add(key);
      keysByVariable(branch.parts, found);
    }
  }
  return found;
}

function countSentences(parts: readonly MessagePart[]): number {
  let count = 1;
  for (const [variable, { size }] of keysByVariable(parts)) {
    count *= variable.startsWith('select') ? size : Math.max(size, USUAL_PLURAL_FORMS);
  }
  return count;
}

/** Replaces every selector on `variable` by the branch that it takes for `key`. */
function resolve(parts: readonly MessagePart[], variable: string, key: string, source = 'en'): MessagePart[] {
  const resolved = parts.flatMap((part): MessagePart[] => {
    if (!isSelector(part)) return [part];
    const { branches, type, offset } = part;
    const within = (inner: readonly MessagePart[]): MessagePart[] => resolve(inner, variable, key, source);
    if (part.variable !== variable) {
      const entries = Array.from(
        branches,
        ([name, branch]) => [name, { ...branch, parts: within(branch.parts) }] as const,
      );
      return [{ ...part, branches: new Map(entries) }];
    }
    const exact = type !== 'select' && key.startsWith('=');
    const fallback = exact ? categoryOf(Number(key.slice(1)) - offset, source, type) : 'other';
    return within((branches.get(key) ?? branches.get(fallback) ?? branches.get('other'))?.parts ?? []);
  });
  return joined(resolved);
}

function choicesFor(
  { type, variable, offset }: Selector,
  keys: ReadonlySet<string>,
  choose: (key: string) => readonly MessagePart[],
  translation: Translation,
  { addsExactOne }: Notation,
): Choice[] {
  const asIs = (key: string): Choice => ({ key, from: key });
  if (type === 'select' || !keys.has('other')) return [...keys].map(asIs);

  const exact = [...keys].filter((key) => !isCategory(key)).map(asIs);
  const forms = neededForms((category) => keys.has(category), translation, type);
  const choices = forms.map(({ category, from, samples }): Choice => ({ key: category, from, samples }));
  const showsCount = (key: string): boolean => shows(choose(key), variable);
  const singulars = type === 'cardinal' ? otherSingulars(translation.target) : [];
  if (singulars.length === 0 || !keys.has('one') || showsCount('one') || !showsCount('other')) {
    // Where `=1` leaves nothing for the singular to do, it is not added.
    const idle = type === 'cardinal' && singulars.length === 0 && !keys.has('one') && keys.has(`=${1 + offset}`);
    return [...exact, ...choices.filter(({ key }) => !idle || key !== 'one')];
  }

  // "A file" is right for 1, but not for the 21 that takes the same form.
  const one = `=${1 + offset}`;
  return [
    ...exact,
    ...(keys.has(one) || !addsExactOne ? [] : [{ key: one, from: 'one' }]),
    ...choices.map((choice) => (choice.key === 'one' ? { key: 'one', from: 'other', samples: singulars } : choice)),
  ];
}

function shows(parts: readonly MessagePart[], variable: string): boolean {
  return parts.some((part) => {
    if (isSelector(part)) return [...part.branches.values()].some((branch) => shows(branch.parts, variable));
    return isToken(part) && part.counts === variable;
  });
}
