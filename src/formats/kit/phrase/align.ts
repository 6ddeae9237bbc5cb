import { cached } from '../../../core/collections.ts';
import {
  type Code,
  type Content,
  hasWords,
  isCode,
  type Syntaxes,
  sameContent,
  signature,
} from '../../../core/segment.ts';
import { findDamage, tidy } from '../../../core/structure.ts';
import { Phrase } from './phrase.ts';

export interface PhrasePair {
  readonly source: Content;
  readonly target: Content;
}

/** A text and a person's translation of it as the memory keeps them, or why they cannot be kept. */
export function alignPhrases(source: Content, target: Content, syntaxes?: Syntaxes): PhrasePair | string {
  const [from, to] = [new Phrase(source, syntaxes), new Phrase(target, syntaxes)];
  if (!hasWords(from.content)) return 'its source has no words';
  // A source that is a phrase already comes with an answer in that phrase's own codes.
  const isPhrase = source.some(isCode) && sameContent(from.content, source);
  const answer = isPhrase ? tidy(target) : renumber(to, from);
  return findDamage(from.content, answer) ?? { source: from.content, target: answer };
}

/** Gives each code the id of the source's code that stands for the same thing. */
function renumber(target: Phrase, source: Phrase): Content {
  const meaning = (phrase: Phrase, code: Code): string => {
    return code.kind === 'break' ? code.kind : `${code.kind} ${signature(phrase.original(code)).trim()}`;
  };
  const unused = new Map<string, number[]>();
  for (const code of source.content.filter(isCode)) cached(unused, meaning(source, code), () => []).push(code.id);
  const ids = new Map<number, number>();
  return target.content.map((inline) => {
    if (!isCode(inline)) return inline;
    return { ...inline, id: cached(ids, inline.id, () => unused.get(meaning(target, inline))?.shift() ?? -inline.id) };
  });
}
