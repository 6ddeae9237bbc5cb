import { findPlaceholders } from '../../kit/placeholders.ts';
import { append, type Node, type Style, type Text } from './nodes.ts';

/** A stretch of a paragraph's text that must be one run. */
interface Range {
  readonly start: number;
  readonly end: number;
}

/** Stands for whatever parts the text on its two sides. */
const OBJECT = '\uFFFC';
const WORD = /[\p{sc=Latn}\p{sc=Cyrl}\p{sc=Grek}\p{M}]+/gu;
const ADDRESS = /^\w+:\/\/|^www\.|^[\w.+-]+@/;
const MAX_STRAY_LETTERS = 2;

/** Gives a placeholder that was typed or edited in several runs the style of its first, so that it is seen whole. */
export function withWholePlaceholders<S extends Style>(nodes: readonly Node<S>[]): readonly Node<S>[] {
  if (nodes.length < 2) return nodes;
  const text = flatText(nodes);
  const placeholders = findPlaceholders(text).filter(({ kind }) => kind !== 'break');
  return unify(nodes, text, placeholders, (runs) => {
    // An address runs on into whatever follows it, such as a raised note number.
    const isAddress = ADDRESS.test(runs.map((run) => run.text).join(''));
    return isAddress && !/\p{L}/u.test(runs.at(-1)?.text ?? '') ? undefined : runs[0]?.style;
  });
}

/** Gives the rest of a word's font to a letter that has another, as editors do where a font lacks an accent. */
export function withWholeFonts<S extends Style>(nodes: readonly Node<S>[], usual: S | undefined): readonly Node<S>[] {
  const texts = nodes.filter((node) => node.kind === 'text');
  if (!texts.some(({ style }, at) => differInFont(style, texts[at + 1]?.style))) return nodes;
  const text = flatText(nodes);
  const words = Array.from(text.matchAll(WORD), ({ 0: word, index }) => ({ start: index, end: index + word.length }));
  return unify(nodes, text, words, (runs) => {
    const longest = runs.reduce((best, run) => (run.text.length > best.text.length ? run : best));
    const { style } = runs.find((run) => run.style.key === usual?.key && isAccented(longest)) ?? longest;
    // The plain ending of a name in a font for code, as in "Widget" and "s", is no stray letter.
    const isStray = (run: Text<S>): boolean =>
      differInFont(run.style, style) &&
      (isAccented(run) || (run.text.length <= MAX_STRAY_LETTERS && run.style.key !== usual?.key));
    return runs.every((run) => run.style.key === style.key || isStray(run)) ? style : undefined;
  });
}

function differInFont(a: Style, b: Style | undefined): boolean {
  return a.key !== b?.key && a.keyWithoutFont === b?.keyWithoutFont;
}

function isAccented({ text }: Text<Style>): boolean {
  return text.length <= MAX_STRAY_LETTERS && !/[A-Za-z]/.test(text);
}

function flatText(nodes: readonly Node<Style>[]): string {
  return nodes.map((node) => (node.kind === 'text' ? node.text : node.kind === 'mark' ? '' : OBJECT)).join('');
}

/** Makes one run of each range for which `styleOf` gives a style. Marks inside it move to its end. */
function unify<S extends Style>(
  nodes: readonly Node<S>[],
  text: string,
  ranges: readonly Range[],
  styleOf: (runs: readonly Text<S>[]) => S | undefined,
): readonly Node<S>[] {
  if (ranges.length === 0) return nodes;
  const rest = nodes.toReversed();
  let at = 0;
  const takeUpTo = (end: number, withMarks: boolean): Node<S>[] => {
    const taken: Node<S>[] = [];
    while (at < end || (withMarks && rest.at(-1)?.kind === 'mark')) {
      let node = rest.pop() as Node<S>;
      if (node.kind === 'text' && at + node.text.length > end) {
        rest.push({ ...node, text: node.text.slice(end - at) });
        node = { ...node, text: node.text.slice(0, end - at) };
      }
      at += flatText([node]).length;
      taken.push(node);
    }
    return taken;
  };

  const result: Node<S>[] = [];
  const add = (more: readonly Node<S>[]): void => {
    for (const node of more) append(result, node);
  };
  for (const { start, end } of ranges) {
    add(takeUpTo(start, true));
    const inside = takeUpTo(end, false);
    const runs = inside.filter((node) => node.kind === 'text');
    const marks = inside.filter((node) => node.kind === 'mark');
    const isPlain = runs.length + marks.length === inside.length && !runs.some(({ style }) => style.confined);
    const style = isPlain && runs.length > 1 ? styleOf(runs) : undefined;
    add(style ? [{ kind: 'text', text: text.slice(start, end), style }, ...marks] : inside);
  }
  add(takeUpTo(text.length, true));
  return result;
}
