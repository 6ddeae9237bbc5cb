import type { Segment } from '../../core/segment.ts';
import type { ReadContext } from '../format.ts';
import { checkParagraph } from '../kit/markup/lines.ts';
import { type Piece, type Span, scan } from '../kit/markup/pieces.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';
import type { Anchors } from './anchors.ts';
import { asciidocWriter, type TextPlace } from './write.ts';

/** What all the readers of one file share. */
export interface AsciidocFile {
  readonly skeleton: Skeleton;
  readonly anchors: Anchors;
  readonly context: ReadContext;
}

const MAX_DEPTH = 8;
const WORD = String.raw`\p{L}\p{N}_`;
const ROLE = String.raw`(?:\[[^\][\r\n]{1,100}\])?`;
/** It is bounded, so that a sign which nothing closes costs little. */
const BODY = String.raw`(?!\s).{1,1000}?(?<!\s)`;
const IN_BRACKETS = String.raw`(?:\\\]|\[[^\][]{0,300}\]|[^\]]){0,1000}`;
const ADDRESS = String.raw`(?:https?|ftp|irc|file):\/\/`;
const constrained = (sign: string): string => `(?<![${WORD};:}])${ROLE}${sign}${BODY}${sign}(?![${WORD}])`;

const INLINE = new RegExp(
  [
    /(?<hard> \+[ \t]*(?:(?:\r\n?|\n)[ \t]*|$))|(?<wrap>(?<![ \t])[ \t]*(?:\r\n?|\n)[ \t]*)/u.source,
    /\\(?:\{[\w-]+\}|<<|[*_`#+^~|[])/u.source,
    /(?<pass>\+\+\+?|\$\$).{1,1000}?\k<pass>/u.source,
    String.raw`(?<quote>["'])\x60${BODY}\x60\k<quote>`,
    String.raw`${ROLE}\x60\x60.{1,1000}?\x60\x60|${constrained('\\x60')}|${constrained('\\+')}`,
    String.raw`(?<note>footnote:[\w-]{0,80}\[)${IN_BRACKETS}\]`,
    String.raw`(?<anchor>\[\[\[?[\p{L}_:][^\]\r\n]{0,200}\]\]\]?|\(\(\(.{1,300}?\)\)\)|(?:anchor|indexterm):[^\s[]{0,200}\[${IN_BRACKETS}\])`,
    String.raw`(?<link>(?:(?:link|xref|mailto):(?:\+\+[^\s+]{1,500}\+\+|[^\s[]{1,500})|${ADDRESS}[^\s[\]]{1,500}|\{[\w-]{1,80}\}[^\s[\]]{0,500})\[)${IN_BRACKETS}\]`,
    String.raw`(?<![a-z])[a-z]{2,20}:(?:[^\s[:][^\s[]{0,500})?\[${IN_BRACKETS}\]`,
    /(?<reference><<[^\s,<>][^,<>]{0,300})(?<comma>,\s*)?[^<>]{0,500}>>/u.source,
    String.raw`<${ADDRESS}[^\s<>]{1,500}>|${ADDRESS}[^\s[\]<>]{0,500}[^\s[\]<>.,;:!?)'"*_]`,
    /\{[\w:-]{1,80}\}|\((?:C|R|TM)\)|&#?\w{1,30};|\^[^\s^]{1,80}\^|~[^\s~]{1,80}~/u.source,
    String.raw`(?<double>${ROLE}(?<signs>\*\*|__|##)).{1,1000}?\k<signs>`,
    String.raw`(?<![${WORD};:}])(?<single>${ROLE}(?<sign>[*_#]))${BODY}\k<sign>(?![${WORD}])`,
  ].join('|'),
  'gsu',
);

/** A link's text, between its quotes if it has them, and before its `^` and its named attributes. */
const LINK_TEXT = /^"(?<quoted>[^"]+?)\^?"\s*,|^(?![\w-]+=)(?<bare>.+?)\^?(?:\s*,\s*[\w-]+=.*)?$/dsu;

/** Makes a segment of a text. */
export function addText(file: AsciidocFile, span: Span, place: TextPlace = {}, depth = 0): Segment[] {
  const { skeleton, anchors } = file;
  checkParagraph(skeleton, span);

  function pair(name: string, whole: Span, inner: Span, level: number): Piece[] {
    return [
      { kind: 'open', name, start: whole.start, end: inner.start },
      ...read(inner, level + 1),
      { kind: 'close', name, start: inner.end, end: whole.end },
    ];
  }

  function link(opening: string, whole: Span, level: number): Piece[] | undefined {
    const start = whole.start + opening.length;
    const text = skeleton.slice({ start, end: whole.end - 1 });
    const { quoted, bare } = LINK_TEXT.exec(text)?.indices?.groups ?? {};
    const [from = 0, to = 0] = quoted ?? bare ?? [];
    if (opening.startsWith('xref:')) anchors.addReference(whole.start + 'xref:'.length);
    if (!/\p{L}/u.test(text.slice(from, to)) || /^\w+:\/\//.test(text)) return undefined;
    return pair(
      to < text.replace(/\^$/, '').length ? 'link with attributes' : 'link',
      whole,
      { start: start + from, end: start + to },
      level,
    );
  }

  function read(text: Span, level: number): Piece[] {
    return scan(skeleton.source, text, INLINE, ({ groups = {} }, whole): Piece | Piece[] => {
      const { hard, wrap, quote, note, anchor, link: opening, reference, comma, double, single } = groups;
      const within = (before: number, behind: number): Span => ({
        start: whole.start + before,
        end: whole.end - behind,
      });
      if (reference) anchors.addReference(whole.start + '<<'.length);
      if (wrap || hard) return { kind: wrap ? 'wrap' : 'break', ...whole };
      if (note && level < MAX_DEPTH) addText(file, within(note.length, 1), { ...place, label: 'footnote' }, level + 1);
      if (note || anchor) return { kind: 'mark', ...whole };
      const word: Piece = { kind: 'word', ...whole };
      if (level >= MAX_DEPTH) return word;
      if (opening) return link(opening, whole, level) ?? word;
      if (reference && comma) return pair('reference', whole, within(reference.length + comma.length, 2), level);
      if (quote) return pair('quotes', whole, within(2, 2), level);
      if (double) return pair('unconstrained', whole, within(double.length, 2), level);
      return single ? pair('constrained', whole, within(single.length, 1), level) : word;
    }).flat();
  }

  return skeleton.addProse(read(span, depth), asciidocWriter(place), place.label);
}
