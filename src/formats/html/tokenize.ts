import { type Token, Tokenizer, TokenizerMode } from 'parse5';
import type { Span } from '../kit/markup/pieces.ts';
import { type Attribute, type Tag, VOID } from './tag.ts';

export interface HtmlHandler {
  tag(tag: Tag): void;
  text(span: Span): void;
  /** A comment, a doctype or a processing instruction. */
  other(span: Span): void;
}

const MODES = new Map<string, Tokenizer['state']>([
  ['script', TokenizerMode.SCRIPT_DATA],
  ['plaintext', TokenizerMode.PLAINTEXT],
  ...['title', 'textarea'].map((name) => [name, TokenizerMode.RCDATA] as const),
  ...['style', 'xmp', 'iframe', 'noembed', 'noframes'].map((name) => [name, TokenizerMode.RAWTEXT] as const),
]);

/**
 * Reports `html`, which stands at `offset` in its file, in source order. A tree would not do: building one moves,
 * repeats and drops tags, and a translation must go back exactly where its source was.
 */
export function tokenizeHtml(html: string, offset: number, handler: HtmlHandler): void {
  let cursor = 0;
  let unfinished = false;
  const reach = (start: number): void => {
    if (start > cursor) handler.text({ start: offset + cursor, end: offset + start });
  };
  const spanOf = ({ location }: { location: Token.Location | null }): Span => {
    const { startOffset, endOffset } = location as Token.Location;
    // The tokenizer counts back from a bogus comment's first character as if it were one code unit long.
    const start = Math.max(cursor, html.lastIndexOf('<', startOffset));
    reach(start);
    cursor = Math.min(endOffset, html.length);
    return { start: offset + start, end: offset + cursor };
  };
  const onTag = (token: Token.TagToken, kind: Tag['kind']): void => {
    const name = token.tagName.replace(/[^\w:.-].*/s, '');
    const attributes = attributesOf(token, html, offset);
    const { start, end } = spanOf(token);
    handler.tag({ start, end, kind: VOID.has(name) ? 'empty' : kind, name, attributes });
  };
  const ignore = (): void => {};
  const tokenizer: Tokenizer = new Tokenizer(
    { sourceCodeLocationInfo: true },
    {
      onStartTag(token) {
        onTag(token, token.selfClosing ? 'empty' : 'start');
        if (!token.selfClosing) tokenizer.state = MODES.get(token.tagName) ?? tokenizer.state;
      },
      onEndTag: (token) => onTag(token, 'end'),
      onComment: (token) => handler.other(spanOf(token)),
      onDoctype: (token) => handler.other(spanOf(token)),
      onParseError({ code }) {
        unfinished ||= code === 'eof-in-tag';
      },
      onEof() {
        const end = unfinished ? cursor + Math.max(0, html.slice(cursor).search(/<\/?[A-Za-z]/)) : html.length;
        reach(end);
        if (unfinished) handler.other({ start: offset + end, end: offset + html.length });
      },
      onCharacter: ignore,
      onNullCharacter: ignore,
      onWhitespaceCharacter: ignore,
    },
  );
  tokenizer.write(html, true);
}

function attributesOf({ attrs, location }: Token.TagToken, html: string, offset: number): Map<string, Attribute> {
  const attributes = new Map<string, Attribute>();
  for (const { name, value } of attrs) {
    const place = location?.attrs?.[name];
    if (!place) continue;
    const written = html.slice(place.startOffset, place.endOffset);
    const [opening, quote = ''] = /^.[^=]*=\s*(["']?)/s.exec(written) ?? [];
    if (!opening) continue;
    const [start, end] = [place.startOffset + opening.length, place.endOffset - quote.length];
    attributes.set(name, { start: offset + start, end: offset + end, value, quote });
  }
  return attributes;
}
