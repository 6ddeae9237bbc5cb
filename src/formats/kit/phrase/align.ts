import { cached } from '../../../core/collections.ts';
import {
  type Code,
  type Content,
  compact,
  hasWords,
  type Inline,
  isCode,
  plainText,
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
  if (typeof answer === 'string') return answer;
  return findDamage(from.content, answer) ?? { source: from.content, target: answer };
}

/** An address, or a word in angle brackets such as a key's name, which a translation is free to add. */
const FREE_TO_ADD = /^(?:[a-z]+:\/\/|www\.|[^\s@]+@[^\s@]+$|<\p{Lu}[^<>=/]*>$)/u;

/** Gives each code the id of the source's code that stands for the same thing, or names one that the source lacks. */
function renumber(target: Phrase, source: Phrase): Content | string {
  const meaning = (phrase: Phrase, code: Code): string => {
    return code.kind === 'break' ? code.kind : `${code.kind} ${signature(phrase.original(code)).trim()}`;
  };
  const unused = new Map<string, number[]>();
  for (const code of source.content.filter(isCode)) cached(unused, meaning(source, code), () => []).push(code.id);
  const ids = new Map<number, number>();
  const inlines: Inline[] = [];
  for (const inline of target.content) {
    if (!isCode(inline)) {
      inlines.push(inline);
      continue;
    }
    const id = cached(ids, inline.id, () => unused.get(meaning(target, inline))?.shift() ?? -inline.id);
    const added = id < 0 && inline.kind === 'word' ? plainText(target.original(inline)) : '';
    if (added && !FREE_TO_ADD.test(added)) return `it has ${added}, which its source lacks or has less often`;
    inlines.push(added || { ...inline, id });
  }
  return compact(inlines);
}
