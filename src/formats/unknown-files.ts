import { basename, extname } from 'node:path';
import { InputError } from '../core/errors.ts';
import type { FileSample, FormatEntry } from './format.ts';
import { xmlRootOf } from './kit/choose.ts';

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

const HTML_TEMPLATES = names(
  'cshtml ejs erb ftl gohtml handlebars hbs j2 jinja jinja2 jsp liquid mustache njk phtml razor shtml tmpl tpl twig vm',
);
const MARKDOWN = names('mdwn myst qmd rmd');
const CODE = names(
  'astro bash bat c cc clj cmake cmd cpp cs css cxx dart erl ex exs go gradle graphql groovy h hpp hs java jl jsx kt ' +
    'kts less lisp lua m mm pl pm proto ps1 py r rb rs sass scala scss sh sql svelte swift tf tsx vb vue zig zsh',
);
const MARKUP = names('bib cls eml ics ltx mbox mht mhtml org pod sty tbx tex texi tmx typ vcf');

/** By how a file begins, the name or extension of its format. */
const OPENINGS: readonly (readonly [RegExp, string])[] = [
  [/^%PDF-\d/, 'pdf'],
  [/^\s*(?:<!--.*?-->\s*)?<(?:!doctype html|html)[\s>]/is, 'html'],
  [/^WEBVTT(?:\s|$)/, 'vtt'],
  [/^\s*\d+\r?\n\d\d:\d\d:\d\d,\d+ --> /, 'srt'],
  [/^(?:(?:#.*)?\r?\n)*(?:msgctxt ".*\r?\n)?msgid "/, 'po'],
  [/^\s*(?:\[\s*)?\{\s*"(?:[^"\\\n]|\\.)*"\s*:/, 'json'],
];
const HTML_TAG = /<\/(?:a|body|button|div|h[1-6]|label|li|nav|ol|p|span|table|td|title|ul)>/i;
const JSON_LINES = /^\s*\{.*\}\r?\n\{/;
const CODE_OPENING = /^#!\/|^\s*<\?php\b/;
const MARKUP_SIGN = /^\\(?:documentclass\b|begin\{document\})|^MIME-Version: 1\.0|^BEGIN:V(?:CALENDAR|CARD)/m;
const CODE_LINE =
  /\{$|^\}\W*$|[)\]\w'"];\s*$(?<=[(=].*)|^\s*(?:(?:def|class|if|elif|for|while) .*:$|import [\w.]+$|from [\w.]+ import |#include|[\w.$]+ = \S|[\w.$]+\(.*\)$)/;
const LEAST_CODE_LINES = 3;

/** The name of the format that a file with an unknown extension plainly has, if any. */
export function formatByContent(sample: FileSample): string | undefined {
  const { head } = sample;
  const extension = extensionOf(sample);
  if (MARKDOWN.has(extension)) return 'markdown';
  if (HTML_TEMPLATES.has(extension) && HTML_TAG.test(head)) return 'html';
  if (CODE.has(extension) || MARKUP.has(extension) || JSON_LINES.test(head)) return undefined;
  const opening = OPENINGS.find(([pattern]) => pattern.test(head));
  return opening?.[1] ?? (isXml(sample) ? 'xml' : undefined);
}

/** A text may begin with a tag too, so a document needs a declaration, a namespace or a line for its root. */
function isXml(sample: FileSample): boolean {
  const { name, tag } = xmlRootOf(sample) ?? {};
  if (!name || !tag) return false;
  if (/^\s*<\?xml\s/.test(sample.head) || /\sxmlns[:=]/.test(tag)) return true;
  return !HTML_TAG.test(`</${name}>`) && sample.head.trimEnd().endsWith(`\n</${name}>`);
}

/** For a file that is plainly code or markup and that no format reads: a format that refuses it. */
export function refusalOf(sample: FileSample): FormatEntry | undefined {
  const { head } = sample;
  const extension = extensionOf(sample);
  const isMarkup = MARKUP.has(extension) || MARKUP_SIGN.test(head) || JSON_LINES.test(head) || isXml(sample);
  if (!isMarkup && !CODE.has(extension) && !CODE_OPENING.test(head) && !isMostlyCode(head)) return undefined;
  const reason = `it is ${isMarkup ? 'markup or data' : 'code'} that no format reads, and translating it as prose would break it. Put its texts in a supported format.`;
  const hint = { option: 'format', text: 'To translate it anyway, set {option} to text.' };
  const read = (): never => {
    throw new InputError({ file: sample.input.name }, reason, { code: 'unknown-format', hint });
  };
  return { name: 'unsupported', extensions: [], load: async () => ({ read }) };
}

/** In `README.pl`, it names a language. */
function extensionOf({ input: { name } }: FileSample): string {
  return /^(?:README|LICEN[CS]E|COPYING|NEWS|INSTALL)\.[a-z]{2}$/.test(basename(name))
    ? ''
    : extname(name).slice(1).toLowerCase();
}

function isMostlyCode(head: string): boolean {
  const lines = head.split('\n', 500).flatMap((line) => line.trim().slice(-200) || []);
  const count = lines.filter((line) => CODE_LINE.test(line)).length;
  return count >= LEAST_CODE_LINES && count >= lines.length / 2;
}
