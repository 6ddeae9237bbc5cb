import type { Match, Source } from './source.ts';

/** MyST's ```{name} argument, with its options on the lines after it. */
const OPENING =
  /(?<fence>`{3,}|~{3,}|:{3,}) ?\{(?<name>[a-z][\w:-]{0,40})\}[ \t]*(?<argument>[^\r\n]*)(?:(?:\r\n?|\n)[ \t>]*:[\w-]+:(?:[ \t][^\r\n]*)?(?=[\r\n])|(?:\r\n?|\n)[ \t>]*---(?:(?:\r\n?|\n)[^\r\n]*){1,40}?(?:\r\n?|\n)[ \t>]*---(?=[\r\n])){0,40}/dy;

/** Their argument is a title, or the first words of their body. */
const TITLED =
  /^(?:admonition|attention|caution|danger|error|hint|important|note|seealso|tip|todo|warning|card|dropdown|exercise|grid-item-card|list-table|margin|rubric|sidebar|tab-item|table|topic|prf:\w+)$/;
/** Their body is prose, and their argument is a path, a version or a layout. */
const UNTITLED =
  /^(?:compound|container|deprecated|div|epigraph|figure|grid|grid-item|highlights|only|pull-quote|solution|tab-set|toggle|version\w+)$/;
const CODE = /^(?:code|code-block|code-cell|csv-table|eval-rst|include|literalinclude|math|mermaid|raw|toctree)$/;

/** The first or the last line of a directive that holds prose, or all of one that holds code. */
export function directive(source: Source, at: number): Match | undefined {
  const closing = source.directiveEnds.get(at);
  if (closing) return { end: closing };
  const match = source.match(OPENING, at);
  if (!match) return undefined;
  const { fence = '', name = '', argument = '' } = match.groups ?? {};
  const holdsProse = TITLED.test(name) || UNTITLED.test(name);
  // CommonMark takes any other fence of backticks for code by itself.
  if (!holdsProse && !(fence[0] === ':' && CODE.test(name))) return undefined;

  const end = at + match[0].length;
  const last = source.closingFence(fence, end);
  if (!last) return undefined;
  if (!holdsProse) return { end: last.end };
  source.directiveEnds.set(last.start, last.end);
  const [start = 0] = match.indices?.groups?.argument ?? [];
  const title = TITLED.test(name) && argument ? { start, end: start + argument.trimEnd().length } : undefined;
  return { end, title };
}
