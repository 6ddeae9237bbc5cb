import type { Flow } from '../html/flow.ts';
import { maskTemplates, STATEMENT } from '../html/templates.ts';
import { readCharacters } from '../html/text.ts';
import { tokenizeHtml } from '../html/tokenize.ts';
import { type Piece, type Span, scan, shifted } from '../kit/markup/pieces.ts';
import { escaping, type Skeleton, type Writer } from '../kit/markup/skeleton.ts';
import { withSpacesOutside } from './write/emphasis.ts';

/** Code and formulas straight after a tag. CommonMark takes them for HTML, but their authors did not mean them as prose. */
const FENCED = /^[ \t]*(`{3,}|~{3,}|\$\$)[\s\S]*?(?:\1|$(?![\s\S]))/gm;
const CDATA = /<!\[CDATA\[[\s\S]*?(?:\]\]>|$)/g;

/** Adds raw HTML that stands at `offset` in a Markdown file. */
export function addRawHtml(flow: Flow, html: string, offset: number): void {
  const hide = (code: string): string => STATEMENT.repeat(code.length);
  const masked = maskTemplates(html.replace(FENCED, hide).replace(CDATA, hide));
  tokenizeHtml(masked, offset, {
    tag(tag) {
      flow.addTag(tag);
      // It is this tag, alone on its line, that makes the lines after it HTML.
      if (
        tag.start - offset === html.indexOf('<') &&
        /^[ \t]*[\r\n]/.test(html.slice(tag.end - offset, tag.end - offset + 80))
      )
        flow.flush();
    },
    text(span) {
      const pieces = readCharacters(masked, shifted(span, -offset), { inMarkdown: true });
      for (const piece of pieces) flow.add(shifted(piece, offset));
    },
    other: (span) => flow.add({ kind: 'mark', ...span }),
  });
}

const IN_PARAMETER: Readonly<Record<string, string>> = { '\\': '', '"': '\\"', '|': '&#124;', '`': "'", '<': '&lt;' };
const writeParameter = escaping(
  () => (text) => text.replace(/[\\"|`]|<(?! )/g, (found) => IN_PARAMETER[found] ?? found),
);

const PARAMETER_MARKUP = new RegExp(
  [
    /(?<open>(?<![\p{L}\d*])\*{1,3}(?=[\p{L}\d`[]))|(?<close>(?<=[^\s*])\*{1,3}(?![\p{L}\d*]))/u,
    /\\.|<\/?\w[^<>]*>|`[^`]*`|(?<=\])\([^\s()]+\)|\||\s*[\r\n][\s>]*/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);

/** Adds the value of a shortcode's parameter, in quotes or in brackets, which many themes render as Markdown. */
export function addParameter(skeleton: Skeleton, parameter: Span & { readonly name: string }): void {
  const pieces = scan(skeleton.source, parameter, PARAMETER_MARKUP, ({ 0: found, groups = {} }, span): Piece => {
    if (groups.open || groups.close) {
      const emphasis = found === '*' ? 'em' : 'strong';
      return { kind: groups.open ? 'open' : 'close', name: found, emphasis, ...span };
    }
    if (found === '\\"') return { kind: 'text', value: '"', ...span };
    return { kind: /^\s/.test(found) ? 'wrap' : 'word', ...span };
  });
  const inBrackets = skeleton.source[parameter.start - 1] === '[';
  const write: Writer = (parts, ...rest) => {
    const text = writeParameter(withSpacesOutside(parts), ...rest);
    return inBrackets ? text.replaceAll('[', '(').replaceAll(']', ')') : text;
  };
  skeleton.addProse(pieces, write, parameter.name);
}
