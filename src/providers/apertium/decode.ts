import { type Content, compact, type Inline, plainText } from '../../core/segment.ts';
import { type EncodedText, OTHER_WORD, type Slot } from './encode.ts';
import { restorePairs } from './pairs.ts';
import { isPlain } from './pieces.ts';
import { repair } from './repair.ts';
import { readStream } from './stream.ts';
import type { Token } from './token.ts';

const TOKEN = /[\p{L}\p{M}\p{N}]+|\s+|./gsu;

/** Undefined if Apertium lost a slot, or merged one with another word. */
export function decode(reply: string, encoded: EncodedText): Content | undefined {
  const tokens = readTokens(reply, encoded);
  if (!tokens) return undefined;
  const repaired = repair(tokens, encoded.source);
  if (isPlain(encoded.source)) return compact([repaired.map(({ text }) => text).join('')]);
  return compact(restorePairs(repaired, encoded.source, contentOf));
}

function contentOf({ text, slot }: Token): readonly Inline[] {
  return slot && !slot.term ? slot.content : [text];
}

function readTokens(reply: string, { slots, blanks }: EncodedText): Token[] | undefined {
  const tokens: Token[] = [];
  const placed = new Set<Slot>();
  const place = (slot: Slot | undefined): void => {
    if (!slot || placed.has(slot)) return;
    placed.add(slot);
    tokens.push({ text: plainText(slot.content), spans: slot.spans, slot });
  };

  for (const part of readStream(reply)) {
    if ('blank' in part) {
      place(blanks[part.blank]);
      continue;
    }
    const [filled, spans] = [idsOf(part.labels, 's'), idsOf(part.labels, 'p')];
    const slot = slots[filled[0] ?? -1];
    if (filled.length > 1 || (slot && part.labels.includes(OTHER_WORD))) return undefined;
    if (slot?.spelt && placed.has(slot)) dropLink(tokens, slot);
    for (const text of wordsBefore(slot, part.text).match(TOKEN) ?? []) {
      tokens.push({ text, spans, bare: part.labels.length === 0 });
    }
    place(slot);
  }
  // A blank has no meaning to lose, so the end of the text will do for one that went missing.
  blanks.forEach(place);
  return slots.every((slot) => placed.has(slot)) ? tokens : undefined;
}

/** A word whose form depends on the next, as French "de" does, comes back under that one's label. */
function wordsBefore(slot: Slot | undefined, text: string): string {
  if (!slot) return text;
  return slot.spelt ? '' : text.replace(/\p{L}*\s*$/u, '');
}

/** What Apertium put before a later word of a term, as the "de" of "plantilla de rol", goes with that word. */
function dropLink(tokens: Token[], { term }: Slot): void {
  const isLink = (token: Token | undefined): boolean =>
    token?.bare === true && (/[\p{L}\s'’]/u.test(token.text) || term?.source.includes(token.text) === true);
  while (isLink(tokens.at(-1))) tokens.pop();
}

function idsOf(labels: readonly string[], prefix: string): number[] {
  return [...new Set(labels)].filter((label) => label.startsWith(prefix)).map((label) => Number(label.slice(1)));
}
