import { decodeHTMLStrict } from 'entities/decode';
import { type Code, type Content, compact, type GlossedContent, type Inline, isCode } from '../../../core/segment.ts';
import { PAIR_NAMES } from './dialect.ts';

/** Stands for a tag or a line break that was never sent. No source has it, so the answer fails its check. */
const STRAY: Code = { kind: 'mark', id: 0 };

const NEWLINE = /\r\n?|\n/;
const WRAPPED_LINE = /[ \t]*[\r\n]\s*/g;
const TAG =
  /<(span|x)\b[^<>]*>\s*(?<word>\d+)\s*<\/\1>|<(?<end>\/?)(?<name>[a-z]+)(?<suffix>\d*)(?<rest>[\s/][^<>]*)?>/gi;
const ID_ATTRIBUTE = /\bid\s*=\s*["']?(\d+)/i;

/** A service's answer to `source`, with its codes as they were found. Undefined if it is blank or no string. */
export function readText(answer: unknown, source: GlossedContent, markup: boolean): Content | undefined {
  if (typeof answer !== 'string') return undefined;
  const text = answer.trim();
  if (text === '') return undefined;
  if (markup) return readMarkup(text, source);
  return text.includes('\n') || text.includes('\r') ? readLines(text, source) : [text];
}

/** Breaks all look alike on the wire, so they take the source's ids in order. */
function breaksOf(source: GlossedContent): () => Code {
  const breaks = source.filter(isCode).filter(({ kind }) => kind === 'break');
  let used = 0;
  return () => breaks[used++] ?? STRAY;
}

function readLines(text: string, source: GlossedContent): Content {
  const nextBreak = breaksOf(source);
  return compact(text.split(NEWLINE).flatMap((line, index): Inline[] => (index > 0 ? [nextBreak(), line] : [line])));
}

function readMarkup(text: string, source: GlossedContent): Content {
  const nextBreak = breaksOf(source);
  const openAnchors: number[] = [];

  function codeFor({ word, end, name = '', suffix, rest = '' }: Record<string, string | undefined>): Code | undefined {
    if (word) return { kind: 'word', id: Number(word) };
    const element = name.toLowerCase();
    const id = Number(suffix || ID_ATTRIBUTE.exec(rest)?.[1] || PAIR_NAMES.indexOf(element) + 1);
    // Some services give an empty element an end tag.
    if (element === 'br') return end ? undefined : nextBreak();
    if (element === 'x') return end ? undefined : { kind: 'word', id };
    if (element === 'm' || element === 'img') return end ? undefined : { kind: 'mark', id };
    if (element === 'a' && end) return { kind: 'close', id: openAnchors.pop() ?? STRAY.id };
    if (element === 'a') openAnchors.push(id);
    else if (element !== 'g' && !PAIR_NAMES.includes(element)) return STRAY;
    return { kind: end ? 'close' : 'open', id };
  }

  const inlines: Inline[] = [];
  let position = 0;
  for (const tag of text.matchAll(TAG)) {
    inlines.push(readWords(text.slice(position, tag.index)), codeFor(tag.groups ?? {}) ?? '');
    position = tag.index + tag[0].length;
  }
  inlines.push(readWords(text.slice(position)));
  return compact(inlines);
}

/** In markup a newline is only white space. */
function readWords(escaped: string): string {
  const words = escaped.includes('&') ? decodeHTMLStrict(escaped) : escaped;
  return NEWLINE.test(words) ? words.replace(WRAPPED_LINE, ' ') : words;
}
