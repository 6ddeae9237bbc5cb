import { readTag, scriptEnd } from './jsx.ts';
import { readShortcode } from './shortcodes.ts';
import type { Markup, Matcher, Source } from './source.ts';

export type Reader = (source: Source, at: number) => Markup | undefined;

function pattern(kind: Markup['kind'], regex: RegExp): Reader {
  return (source, start) => {
    const end = source.endOf(regex, start);
    return end ? { kind, start, end } : undefined;
  };
}

const attributeList = pattern(
  'attachment',
  /\{(?::| ?[#.][\w-]| ?[\w-]+=|no-title\}|open\})[^{}\r\n]{0,500}\}?(?<=\})/y,
);
const role = pattern('word', /\{[\w:-]{1,40}\}`[^`\r\n]{1,500}`/y);

const expression: Reader = (source, start) => {
  const isComment = source.text.startsWith('{/*', start);
  const end = (source.mdx || isComment) && scriptEnd(source, start, 'expression');
  if (!end) return undefined;
  // Svelte's blocks, such as {#if} and {:else}.
  if (/^\{[#:/][a-z]/.test(source.text.slice(start, start + 3))) return { kind: 'boundary', start, end };
  return { kind: isComment ? 'attachment' : 'word', start, end };
};

export const readBraces: Reader = (source, at) => {
  const isSvelte = source.mdx && /^\{(?:#(?:if|each) |:else)/.test(source.text.slice(at, at + 7));
  if (isSvelte) return expression(source, at);
  return readShortcode(source, at) ?? attributeList(source, at) ?? role(source, at) ?? expression(source, at);
};

/** In plain Markdown, only what CommonMark's own HTML cannot express: `.md` pages hold JSX too. */
export const readAngles: Reader = (source, start) => {
  if (source.mdx && source.text.startsWith('<!--', start)) {
    const end = source.after('-->', start + 2);
    return end ? { kind: 'attachment', start, end } : undefined;
  }
  const tag = readTag(source, start);
  if (!tag || !(source.mdx || /\{|\s[@#]/.test(source.text.slice(start, tag.end)))) return undefined;
  return { kind: 'tag', tag, start, end: tag.end };
};

/** DocFX's [!INCLUDE [title](path)] and [!code-csharp[title](path)]. */
const inclusion: Reader = (source, start) => {
  const match = source.match(/\[![A-Za-z][\w-]{0,40} ?\[([^[\]\r\n]{0,300})\]\([^\r\n]{1,500}?\) ?\]/dy, start);
  const [from = 0, to = 0] = match?.indices?.[1] ?? [];
  const parameters = to > from ? [{ name: 'title', start: from, end: to }] : [];
  return match && { kind: 'word', start, end: start + match[0].length, parameters };
};

function inline(...readers: Reader[]): Matcher {
  return (source, at) => {
    for (const read of readers) {
      const markup = read(source, at);
      if (markup) return { end: markup.end, markup: [markup] };
    }
    return undefined;
  };
}

const word = (...patterns: RegExp[]): Matcher => inline(...patterns.map((regex) => pattern('word', regex)));

/** By first character. They are tried before CommonMark's own constructs. */
export const INLINE: Readonly<Record<string, Matcher>> = {
  '{': inline(readBraces),
  // Pandoc's rule tells maths from prices.
  $: word(/\$\$[^$`]{1,2000}\$\$/y, /\$`[^`]{1,500}`\$/y, /\$(?!\s)(?:\\.|[^$\\`\r\n]){1,500}(?<!\s)\$(?!\d)/y),
  // \( and \[ are also plain escapes, so they must hold a formula. \@ref(key) and \cite{key} are references.
  '\\': word(
    /\\?\\([([])(?=\s*\w\s*\\|[^)\]]{0,500}?(?:\\[A-Za-z]|[\^_=]))[^`]{1,500}?\\[)\]]/y,
    /\\@ref\([\w:-]{1,80}\)|\\(?:cite[a-z]{0,6}|(?:eq|auto|c)?ref|label)\{[^{}\r\n]{1,200}\}/y,
  ),
  // :emoji: and :directive[label]{attributes}
  ':': word(
    /(?<![\p{L}\d]):(?:[a-z][a-z\d_+-]{0,80}|[+-]1|100):(?![\p{L}\d])/uy,
    /(?<!\S):[a-z][\w-]{0,40}\[[^[\]\r\n]{0,200}\](?![([])(?:\{[^{}\r\n]{0,500}\})?/y,
  ),
  // ++ctrl+c++
  '+': word(/(?<![\w+])\+\+\w[\w+-]{0,60}\+\+/y),
  // [[Wiki page]], [^footnote], [@citation, p. 3] and [!div class="wide"]
  '[': inline(
    inclusion,
    ...[
      /\[\[[^[\]`\r\n]{1,200}\]\](?![([])/y,
      /\[\^[^\s[\]]{1,200}\](?!\()/y,
      /\[-?@[\w{][^[\]\r\n]{0,300}\](?![([])/y,
      /\[![A-Za-z]{3,20} [^[\]\r\n]{1,500}\](?![([])/y,
    ].map((regex) => pattern('word', regex)),
  ),
  // Obsidian's ![[embedded file]] and ^block-id
  '!': word(
    /(?<!\p{L})!\[\[[^[\]\r\n]{1,300}\]\](?![([])|!\[\[[^[\]\r\n]{1,300}\.\w{2,4}(?:\|[^[\]\r\n]{1,80})?\]\]/uy,
  ),
  '^': inline(pattern('attachment', /(?<!\S)\^[A-Za-z\d][A-Za-z\d-]{0,80}(?=[ \t]*$)/my)),
  // A key in a citation's brackets, a cross-reference, a key with a year, and DocFX's @System.String. Others are handles.
  '@': word(
    /(?<=\[[^[\]\r\n]{0,200}[\s;]-?)@\w(?:[\w:./-]{0,80}\w)?(?=[^[\]\r\n]{0,200}\](?![([]))/y,
    /(?<![\p{L}\d@/])@(?:(?:fig|tbl|sec|eq|lst|thm|lem|cor|prp|cnj|def|exm|exr|nte|tip|wrn|imp|cau)[-:][\w:-]{0,80}\w|\{[^{}\s]{1,200}\}|ref\([\w:-]{1,80}\))/iuy,
    /(?<![\p{L}\d@/])@(?:[A-Za-z][\w:-]{1,80}(?:1[5-9]|20)\d\d\w{0,40}|[A-Z]\w{1,80}(?:\.[A-Z]\w{0,80}){1,8}|"\w{1,80}\.[^"\s]{1,200}"|[\w:-]{1,80}(?= \[(?:pp?|ch|chap|sec)\. ))/uy,
  ),
};

/** Tried where CommonMark's own constructs fail. */
export const INLINE_FALLBACK: Readonly<Record<string, Matcher>> = {
  '<': inline(readAngles),
  // The label of a reference that the site defines in another file.
  ']': word(/\]\[[^[\]`\r\n]{1,200}\](?![([])/y),
};
