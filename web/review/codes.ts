// How a text's codes are shown: placeholders as chips, and pairs as formatting between two brackets.
import type { Content, Inline, ReviewedSegment } from '../lib/api.ts';

export type Code = Exclude<Inline, string>;
export type Labels = ReviewedSegment['labels'];

/** A file does not tell what its formatting is, unless that is a tag in its text. */
const STYLES: readonly (readonly [RegExp, string])[] = [
  [/^[<[](?:b|strong)\b/i, 'bold'],
  [/^[<[](?:i|em)\b/i, 'italic'],
];
const RIGHT_TO_LEFT = /^(?:Adlm|Arab|Hebr|Nkoo|Rohg|Syrc|Thaa)$/;

export function isCode(inline: Inline | undefined): inline is Code {
  return typeof inline === 'object';
}

export function keyOf({ kind, id }: Code): string {
  return `${kind} ${id}`;
}

/** The text that a placeholder stands for. Other codes have none, so that copying them adds nothing to a text. */
export function placeholderOf({ kind, id }: Code, labels: Labels): string {
  return (kind === 'word' && labels[id]?.trim()) || '';
}

/** The attributes of a code's element. The style sheet draws its `data-sign`. */
export function attributesOf(
  code: Code,
  labels: Labels,
): Record<'class' | 'title' | 'data-code' | 'data-sign', string> {
  const { kind, id } = code;
  const placeholder = placeholderOf(code, labels);
  const [title, sign] = {
    open: [`Start of formatting ${id}`, ''],
    close: [`End of formatting ${id}`, ''],
    word: placeholder ? [placeholder, ''] : [`Fixed element ${id}`, `#${id}`],
    mark: [`Hidden marker ${id}`, '·'],
    break: [`Line break ${id}`, '↵'],
  }[kind] as [string, string];
  const isEdge = kind === 'open' || kind === 'close';
  return { class: isEdge ? `edge ${kind}` : 'chip', title, 'data-code': keyOf(code), 'data-sign': sign };
}

/** For each inline, the classes of the formatting that it lies in. Empty outside all formatting. */
export function formattingOf(content: Content, labels: Labels): string[] {
  const open = new Map<number, string>();
  return content.map((inline) => {
    if (isCode(inline) && inline.kind === 'close') open.delete(inline.id);
    if (isCode(inline) && inline.kind === 'open')
      open.set(inline.id, STYLES.find(([tag]) => tag.test(labels[inline.id] ?? ''))?.[1] ?? 'unnamed');
    return open.size > 0 ? ['formatted', ...open.values()].join(' ') : '';
  });
}

/** Reads back what was shown with `attributesOf`. */
export function contentIn(node: Node): Inline[] {
  if (node instanceof Text) return node.data ? [node.data] : [];
  const [kind, id] = (node instanceof HTMLElement && node.dataset.code?.split(' ')) || [];
  return kind ? [{ kind, id: Number(id) } as Code] : [...node.childNodes].flatMap(contentIn);
}

/** By its script, since a translation may well begin with a name or a placeholder in another. */
export function directionOf(language: string | undefined): 'ltr' | 'rtl' | 'auto' {
  if (!language) return 'auto';
  return RIGHT_TO_LEFT.test(new Intl.Locale(language).maximize().script ?? '') ? 'rtl' : 'ltr';
}
