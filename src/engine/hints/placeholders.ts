import { type Code, isCode, plainText } from '../../core/segment.ts';
import { withoutAddresses } from '../../formats/kit/addresses.ts';
import type { SourceText } from '../unit.ts';

/** A longer placeholder is an expression or a piece of code, and no name. */
const LONGEST_NAME = 60;

/** Undefined where the file does not say what the code stands for, and for an address. */
function nameOf({ phrase, segment }: SourceText, code: Code): string | undefined {
  const parts = phrase.original(code).map((inline) => (isCode(inline) ? segment.codeNames?.[inline.id] : inline));
  const written = parts.join('').trim();
  return written && written.length <= LONGEST_NAME && withoutAddresses(written) === written ? written : undefined;
}

/** What each `word` code of a text stands for, by id: `{user}, such as Ada`. */
export function describePlaceholders(text: SourceText): Record<number, string> | undefined {
  const examples = Object.entries(text.segment.examples ?? {});
  const described = text.phrase.content.flatMap((inline) => {
    const name = typeof inline !== 'string' && inline.kind === 'word' && nameOf(text, inline);
    if (!name) return [];
    const identifier = /[\p{L}\d_]+/u.exec(name)?.[0].toLowerCase();
    const example = examples.find(([known]) => known.toLowerCase() === identifier)?.[1];
    return [[inline.id, example ? `${name}, such as ${withoutAddresses(example).slice(0, LONGEST_NAME)}` : name]];
  });
  return described.length > 0 ? Object.fromEntries(described) : undefined;
}

/** A text as it is shown beside another: with the names of its placeholders, and without formatting. */
export function readable(text: SourceText): string {
  const inlines = text.phrase.content.map((inline) =>
    typeof inline !== 'string' && inline.kind === 'word' ? (nameOf(text, inline) ?? '…') : inline,
  );
  return withoutAddresses(plainText(inlines));
}
