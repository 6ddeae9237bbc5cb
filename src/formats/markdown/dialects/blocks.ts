import { directive } from './directives.ts';
import { type Reader, readAngles, readBraces } from './inline.ts';
import { readTag, scriptEnd } from './jsx.ts';
import type { Markup, Match, Matcher, Source } from './source.ts';

const SPACES = /[ \t]*/y;
const LINE_END = /[ \t]*(?=[\r\n]|$)/y;
const REST_OF_LINE = /[^\r\n]*/y;

/** A line that the first of these sticky patterns fits. Its group `title` is prose. */
function line(...patterns: RegExp[]): Matcher {
  return (source, at) => {
    for (const pattern of patterns) {
      const match = source.match(pattern, at);
      if (!match) continue;
      const [start = 0, end = 0] = match.indices?.groups?.title ?? [];
      const title = { start, end: start + source.text.slice(start, end).trimEnd().length };
      return { end: source.endOf(REST_OF_LINE, at) ?? at, title: title.end > start ? title : undefined };
    }
    return undefined;
  };
}

/** Tags, expressions and shortcodes with nothing else on their last line. */
function markupLine(readFirst: Reader): Matcher {
  return (source, start) => {
    const markup: Markup[] = [];
    for (let next = readFirst(source, start); next; ) {
      markup.push(next);
      const end = source.endOf(LINE_END, next.end);
      if (end) return { end, markup };
      const at: number = source.endOf(SPACES, next.end) ?? next.end;
      next = source.text[at] === '{' ? readBraces(source, at) : readAngles(source, at);
    }
    return undefined;
  };
}

/** A variable alone on a line may be a word of a wrapped sentence. */
const readBlockBraces: Reader = (source, at) => {
  const markup = readBraces(source, at);
  const isVariable = markup?.kind === 'word' && !source.mdx && !/^\{(?:%|\{[<%])/.test(source.text.slice(at, at + 3));
  return isVariable ? undefined : markup;
};

/** `<div markdown>` holds Markdown, with or without a blank line after it. */
const readMarkdownHolder: Reader = (source, start) => {
  const tag = readTag(source, start);
  const holds = tag && /\smarkdown(?!=["']?0)[\s=>]/.test(source.text.slice(start, tag.end));
  return holds ? { kind: 'tag', tag, start, end: tag.end } : undefined;
};

/** Lines from an opener to its closer, which must end a line. */
function enclosed(opener: RegExp, closerOf: (match: RegExpExecArray) => string): Matcher {
  return (source, at) => {
    const match = source.match(opener, at);
    const after = match && source.after(closerOf(match), at + match[0].length);
    const end = after && source.endOf(FORMULA_END, after);
    return end && !/\n\s*(?:```|~~~)/.test(source.text.slice(at, end)) ? { end } : undefined;
  };
}

const FORMULA_END = /[ \t]*(?:\([\w:-]+\)|\{#[\w:-]+\})?[ \t]*(?=[\r\n]|$)/y;

const MODULE_START =
  /(?<![^\r\n])(?:import\s+(?:['"{*]|[\w$]+\s*(?:,\s*[{*]|from\s+['"]))|export\s+(?:[{*]|default\s+(?:function|class|[({[]|[\w$]+[;(\r\n])|(?:async\s+)?function[\s*]+[\w$]*\s*\(|(?:const|let|var)\s+(?:[{[]|[\w$]+\s*[=:])|class\s+[A-Z]))/y;

function moduleCode(source: Source, at: number): Match | undefined {
  const end = source.match(MODULE_START, at) && scriptEnd(source, at, 'statement');
  return end ? { end } : undefined;
}

function either(...matchers: Matcher[]): Matcher {
  return (source, at) => matchers.reduce<Match | undefined>((found, match) => found ?? match(source, at), undefined);
}

/** Whole lines, by first character. They are tried before CommonMark's own constructs. */
export const BLOCKS: Readonly<Record<string, Matcher>> = {
  // ::: tip Title, :::tip[Title], ::name[Label] and DocFX's :::image
  ':': either(
    directive,
    line(
      /:::image [^\r\n]*?\balt-text="(?<title>[^"\r\n]*)"/dy,
      /:{2,}[\w-]+\[(?<title>.*)\](?:\{.*\})?[ \t]*$/dmy,
      /:{3,}[ \t]*(?!tabs|code-|raw|v-pre)[\w-]+[ \t]+(?![ \t{]|[\w-]+=)(?<title>.+)/dy,
      /:{3,}|::[a-z][\w-]*(?:\{.*\})?[ \t]*$|::[ \t]*$/my,
    ),
  ),
  '`': directive,
  '~': directive,
  // MyST's (target)=
  '(': line(/\([^\s()]{1,200}\)=[ \t]*$/my),
  // [!NOTE] Title, [[toc]] and [TOC]
  '[': line(/\[![A-Za-z-]+\][+-]?(?![([:])[ \t]*(?<title>.*)/dy, /(?:\[\[_?toc_?\]\]|\[TOC\])[ \t]*$/imy),
  // *[HTML]: Hypertext Markup Language
  '*': line(/\*\[[^\]\r\n]+\]:[ \t]*(?<title>.*)/dy),
  // /// note | Title
  '/': line(/\/{3,}[ \t]*[\w-]+[ \t]*\|[ \t]*(?<title>.*)/dy, /\/{3,}[ \t]*[\w-]*[ \t]*$/my),
  // Included files.
  '-': line(/-+8<-+/y),
  '<': either(
    line(/<<<[ \t]+\S/y),
    markupLine((source, at) => (source.mdx ? undefined : readMarkdownHolder(source, at))),
  ),
  '{': markupLine(readBlockBraces),
  $: enclosed(/\$\$/y, () => '$$'),
  '\\': either(
    enclosed(/\\\[[ \t]*$/my, () => '\\]'),
    enclosed(/\\begin(\{[A-Za-z*]{1,20}\})/y, ([, name]) => `\\end${name}`),
  ),
  i: moduleCode,
  e: moduleCode,
};

/** Tried where CommonMark's own constructs fail. */
export const BLOCKS_FALLBACK: Readonly<Record<string, Matcher>> = { '<': markupLine(readAngles) };

const admonition = line(/(?:!!!|\?\?\?\+?) ?[A-Za-z][\w -]*(?:"(?<title>.*)"[ \t]*)?$/dmy);
const DEFINITION = /:[ \t]{1,3}(?=\S)/y;

/** The first lines of blocks whose content is indented: MkDocs' admonitions and tabs, and a definition's marker. */
export const CONTAINERS: Readonly<Record<string, Matcher>> = {
  '!': admonition,
  '?': admonition,
  '=': line(/===[!+]{0,2} +"(?<title>.*)"[ \t]*$/dmy),
  ':': (source, at) => {
    const end = source.endOf(DEFINITION, at);
    return end ? { end } : undefined;
  },
};
