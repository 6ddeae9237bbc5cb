import { cached } from '../../core/collections.ts';
import { type Code, type Content, compact, isCode } from '../../core/segment.ts';

/** Content, and what its codes stand for in its file. */
export interface MarkedContent {
  readonly content: Content;
  markupOf(code: Code): string;
}

/**
 * A translation that was read from a file, with the ids of its source's codes. Codes pair up by their markup, and then
 * the last of a kind on each side do, as a link does whose address differs. Undefined if the two have other codes.
 */
export function inSourceCodes(source: MarkedContent, translation: MarkedContent): Content | undefined {
  const unused = new Map<string, number[]>();
  for (const [id, meaning] of meaningsOf(source)) cached(unused, meaning, () => []).push(id);
  const ids = new Map<number, number>();
  const strangers = new Map<number, string>();
  for (const [id, meaning] of meaningsOf(translation)) {
    const own = unused.get(meaning)?.shift();
    if (own === undefined) strangers.set(id, kindIn(meaning));
    else ids.set(id, own);
  }

  const left = [...unused].flatMap(([meaning, sourceIds]) => sourceIds.map((id) => ({ id, kind: kindIn(meaning) })));
  const shown = [...strangers].filter(([id]) => !isInvisible(translation.content, id));
  for (const { id, kind } of left) {
    const candidates = (kind === 'mark' ? [...strangers] : shown).filter(([, other]) => other === kind);
    const [only] = candidates;
    if (!only || candidates.length > 1 || ids.has(only[0])) return undefined;
    ids.set(only[0], id);
  }
  if (shown.some(([id]) => !ids.has(id))) return undefined;
  return compact(
    translation.content.flatMap((inline): Content => {
      if (!isCode(inline)) return [inline];
      return ids.has(inline.id) ? [{ kind: inline.kind, id: ids.get(inline.id) as number }] : [];
    }),
  );
}

/** By id: a code's kind and markup, and for a pair that of both its ends. */
function meaningsOf({ content, markupOf }: MarkedContent): Map<number, string> {
  const meanings = new Map<number, string>();
  for (const code of content.filter(isCode)) {
    const markup = code.kind === 'break' ? '' : markupOf(code);
    meanings.set(code.id, `${meanings.get(code.id) ?? code.kind} ${markup}`);
  }
  return meanings;
}

function kindIn(meaning: string): string {
  return meaning.slice(0, meaning.indexOf(' '));
}

/** A mark, or a pair round nothing, such as the anchor that a translated heading is given. */
function isInvisible(content: Content, id: number): boolean {
  const at = content.findIndex((inline) => isCode(inline) && inline.id === id);
  const [code, next] = [content[at] as Code, content[at + 1]];
  return code.kind === 'mark' || (next !== undefined && isCode(next) && next.id === id);
}
