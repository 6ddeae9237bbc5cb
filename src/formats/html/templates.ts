import { cached } from '../../core/collections.ts';
import { type Edit, splice } from '../kit/splice.ts';
import { TEMPLATE_COMMENTS, TEMPLATE_LANGUAGES, type TemplateLanguage } from './template-languages.ts';

/** Stands for each character of a template's value. Decoded text never holds it. */
export const VALUE = '\0';
/** Stands for each character of a template's statement. */
export const STATEMENT = '\x01';

// Liquid, Jinja, Handlebars, Go, ERB and PHP, whose delimiters no prose has.
// None runs past the next opener of its kind, so a scan takes linear time.
const TEMPLATE = new RegExp(
  [
    /<\?(?!xml)(?:(?!<\?).)*?\?>/,
    /<%(?:(?!<%|<\/script).)*?%>/,
    /\{\{<(?:(?!\{\{).)*?>\}\}/,
    /\{\{\{?(?:(?!\{\{|<\/?[A-Za-z]).)*?\}\}\}?/,
    // A tag may stand in a string, and a `<` may compare.
    /\{\{\{?(?:"[^"{}\n]{0,500}"|'[^'{}\n]{0,500}'|[^"'<{}]|<(?![^<>{}]{0,500}>)){1,500}\}\}\}?/,
    /\{%(?:(?!\{%|<\/script|<\/style).)*?%\}/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gs',
);

const CONTROL = /^(?:\{[%#]|<%(?![=-])|<\?(?!=|php\s+echo\b)|\{\{[-~]?\s*(?:[#/^!<%]|(?:if|else|end|range|with)\b))/;

/** Whether template code steers the page, so that no sentence may move words across it, or only prints a value. */
export function isStatement(template: string): boolean {
  return CONTROL.test(template);
}

/** Hides a template's code from the HTML tokenizer. Offsets do not change. */
export function maskTemplates(text: string): string {
  const common = maskLanguage(text, TEMPLATE_COMMENTS).replace(TEMPLATE, (template) =>
    (isStatement(template) ? STATEMENT : VALUE).repeat(template.length),
  );
  return maskEnclosingShortcodes(
    TEMPLATE_LANGUAGES.reduce((masked, language) => maskLanguage(masked, language, common), common),
  );
}

function maskLanguage(text: string, language: TemplateLanguage, page = text): string {
  const { evidence, statements = [], values = [], hasBraceBlocks } = language;
  if (page.search(evidence) < 0) return text;
  let masked = text;
  for (const pattern of statements) masked = masked.replace(pattern, (code) => STATEMENT.repeat(code.length));
  for (const pattern of values) masked = masked.replace(pattern, (code) => VALUE.repeat(code.length));
  return hasBraceBlocks ? maskBlockEnds(masked) : masked;
}

/** The start of each block is masked already, so a `}` with no `{` left before it ends one. */
function maskBlockEnds(text: string): string {
  let depth = 0;
  return text.replace(/[{}]/g, (brace) => {
    if (brace === '}' && depth === 0) return STATEMENT;
    depth += brace === '{' ? 1 : -1;
    return brace;
  });
}

const SHORTCODE_OR_TAG = /\[(\/?)([a-z][\w-]{0,40})(?:[ =][^[\]]{0,2000})?\]|</g;

/** A WordPress shortcode round plain words is a span of its sentence. One round tags is a block, as a statement is. */
function maskEnclosingShortcodes(text: string): string {
  if (!text.includes('[/')) return text;
  const edits: Edit[] = [];
  const open = new Map<string, RegExpExecArray[]>();
  let lastTag = -1;
  for (const match of text.matchAll(SHORTCODE_OR_TAG)) {
    const { 1: slash, 2: name, index } = match;
    if (!name) lastTag = index;
    else if (!slash) cached(open, name, () => []).push(match);
    else {
      const opener = open.get(name)?.pop();
      for (const { 0: code, index: start } of opener && opener.index < lastTag ? [opener, match] : []) {
        edits.push({ start, end: start + code.length, text: STATEMENT.repeat(code.length) });
      }
    }
  }
  return splice(text, edits);
}
