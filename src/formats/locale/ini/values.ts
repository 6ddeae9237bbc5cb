import type { Scalar } from '../tree/tree.ts';

export interface IniValue extends Scalar {
  /** What stands on both sides of the text. */
  readonly quote: string;
}

const AT_LINE_END = String.raw`(?=[ \t]*(?:[;#\r\n]|$))`;
/** Quotes may stand inside quotes with no escape, so a value on one line ends at a quote that ends the line. */
const QUOTED = new RegExp(
  String.raw`(?<long>""")[^]*?"""|(?<short>["'\`])(?:\\.|[^\\\r\n])*?\k<short>${AT_LINE_END}`,
  'y',
);
const QUOTED_LINES = new RegExp(String.raw`(?<short>["\`])(?:\\[^]|(?!\k<short>)[^\\])*\k<short>${AT_LINE_END}`, 'y');
const BARE = /(?:[^\s]|[ \t]+(?![\s;]|$))*/y;
const CONTINUATION = /[ \t]*\r?\n([ \t]+)(?![\s;#[])[^=\r\n]*[^=\s](?=[ \t]*(?:[\r\n]|$))/y;
/** Joomla's older spelling of a quote inside quotes. */
const JOOMLA_QUOTE = '"_QQ_"';

function matchAt(pattern: RegExp, source: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(source);
}

/** The value that starts at an offset, under a key with this indent. Undefined if its quote is never closed. */
export function readValue(source: string, start: number, indent: number): IniValue | undefined {
  const quoted = matchAt(QUOTED, source, start) ?? matchAt(QUOTED_LINES, source, start);
  if (quoted) {
    const quote = quoted.groups?.long ?? quoted.groups?.short ?? '';
    const body = quoted[0].slice(quote.length, -quote.length).replaceAll('\r\n', '\n');
    const text = quote === '"' ? body.replaceAll('\\"', '"').replaceAll(JOOMLA_QUOTE, '"') : body;
    return { kind: 'string', text, quote, start, end: start + quoted[0].length };
  }
  const line = matchAt(BARE, source, start)?.[0] ?? '';
  if (/^"[^"]*$/.test(line)) return undefined;
  let end = start + line.length;
  for (
    let more = matchAt(CONTINUATION, source, end);
    (more?.[1]?.length ?? 0) > indent;
    more = matchAt(CONTINUATION, source, end)
  ) {
    end = CONTINUATION.lastIndex;
  }
  const text = source
    .slice(start, end)
    .split(/\r?\n/)
    .map((part) => part.trim())
    .join('\n');
  return { kind: /^(?:true|false)$/.test(text) ? 'literal' : 'string', text, quote: '', start, end };
}

/** Readers agree on few escapes, so what one of them would take for syntax gives way to a look-alike. */
export function writeValue(text: string, { quote, start, end, text: original }: IniValue, source: string): string {
  const written = source.slice(start, end);
  const lines = text.split(/\r\n?|\n/);
  const joined = lines.join(original.includes('\n') ? '\n' : ' ').replace(/\\(?=["'`]|$)/g, '＼');
  const isNew = (sign: string): boolean => !original.includes(sign);
  if (quote === '"') {
    const hasBareQuotes = /(?<!\\)"/.test(written.slice(1, -1));
    const spelling = written.includes(JOOMLA_QUOTE) ? JOOMLA_QUOTE : hasBareQuotes ? '"' : '\\"';
    return `"${joined.replaceAll('"', spelling).replace(/\$\{/g, (found) => (isNew(found) ? '＄{' : found))}"`;
  }
  if (quote) return quote + (isNew(quote) ? joined.replaceAll(quote, quote.length > 1 ? '”””' : '’') : joined) + quote;
  const safe = joined
    .trim()
    // U+037E, the Greek question mark, looks like a semicolon.
    .replace(/;/g, (found, at: number, all: string) => (isNew(found) || all[at - 1] === ' ' ? '\u037e' : found))
    .replace(/#/g, (found) => (isNew(found) ? '＃' : found))
    .replace(/^["'`]/, (found) => (original.startsWith(found) ? found : found === '"' ? '“' : '‘'));
  const indent = /\n([ \t]+)/.exec(written)?.[1] ?? '';
  return (original.startsWith('\n') ? '\n' : '').concat(safe).replace(/\n\s*/g, `\n${indent}`);
}
