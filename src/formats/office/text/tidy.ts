import { append, type Node, type Style, type Text } from './nodes.ts';
import { withWholeFonts, withWholePlaceholders } from './whole-words.ts';

// Only scripts that put spaces between words show where a word ends.
const LETTER = String.raw`(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}])[\p{L}\p{M}]`;
const ENDS_IN_A_LETTER = new RegExp(`${LETTER}$`, 'u');
const REST_OF_A_WORD = new RegExp(`^(?:${LETTER})*`, 'u');

/** The style that most of the text has. It needs no code. */
export function usualStyle<S extends Style>(nodes: readonly Node<S>[]): S | undefined {
  const lengths = new Map<string, number>();
  let best: { style: S; length: number } | undefined;
  for (const node of nodes) {
    if (node.kind !== 'text') continue;
    const { style, text } = node;
    const length = (lengths.get(style.key) ?? 0) + text.trim().length;
    lengths.set(style.key, length);
    const wins = best?.style.confined === style.confined ? length > best.length : !best || !style.confined;
    if (wins) best = { style, length };
  }
  return best?.style;
}

/** The same text in fewer pieces, so that no word is cut and no code is spent on what cannot be seen. */
export function tidy<S extends Style>(nodes: readonly Node<S>[]): Node<S>[] {
  const whole = withWholeFonts(withWholePlaceholders(joined(nodes)), usualStyle(nodes));
  return joined(withPlainSpaces(withMarksAfterWords(whole)));
}

function joined<S extends Style>(nodes: readonly Node<S>[]): Node<S>[] {
  const result: Node<S>[] = [];
  for (const node of nodes) append(result, node);
  return result;
}

/** Moves a bookmark, or anything else without width, from the middle of a word to its end. */
function withMarksAfterWords<S extends Style>(nodes: readonly Node<S>[]): Node<S>[] {
  const result: Node<S>[] = [];
  let marks: Node<S>[] = [];
  const flush = (): void => {
    for (const mark of marks) result.push(mark);
    marks = [];
  };
  for (const node of nodes) {
    const last = result.at(-1);
    if (node.kind === 'mark' && last?.kind === 'text' && ENDS_IN_A_LETTER.test(last.text.slice(-2))) {
      marks.push(node);
    } else if (node.kind === 'text' && marks.length > 0) {
      const rest = REST_OF_A_WORD.exec(node.text)?.[0] ?? '';
      append(result, { ...node, text: rest });
      if (rest === node.text) continue;
      flush();
      result.push({ ...node, text: node.text.slice(rest.length) });
    } else {
      flush();
      result.push(node);
    }
  }
  flush();
  return result;
}

/** A lone space looks the same in bold as in any other style, so it joins the text round it. */
function withPlainSpaces<S extends Style>(nodes: readonly Node<S>[]): Node<S>[] {
  const usual = usualStyle(nodes);
  const styleAt = (at: number): S | undefined => (nodes[at] as Partial<Text<S>> | undefined)?.style;
  return nodes.map((node, at) => {
    if (node.kind !== 'text' || node.text !== ' ' || node.style.showsOnSpaces || node.style.confined) return node;
    const before = styleAt(at - 1);
    const choices = [before?.key === styleAt(at + 1)?.key ? before : undefined, usual];
    return { ...node, style: choices.find((style) => style && !style.showsOnSpaces && !style.confined) ?? node.style };
  });
}
