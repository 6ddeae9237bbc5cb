import { SaxesParser } from 'saxes';
import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/numbers.ts';
import type { Input } from '../formats/format.ts';
import { streamText } from '../formats/kit/decode.ts';
import { declaredXmlEncoding, MAX_HELD_NODES, MAX_XML_DEPTH } from '../formats/kit/xml.ts';

/** Only one unit is held at a time. This leaves room for the longest text that a job can store, and its translation. */
const LONGEST_UNIT = 200 * 2 ** 20;

export interface TmxElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: (TmxElement | string)[];
}

/** A TMX file's `header` and `tu` elements in order, from a file of any size, a chunk of it at a time. */
export async function* readTmx(input: Input): AsyncGenerator<TmxElement[]> {
  const parser = new SaxesParser();
  const refuse = (reason: string, code: string): never => {
    throw new InputError({ file: input.name, line: parser.line, column: parser.column }, reason, { code });
  };
  const finished: TmxElement[] = [];
  /** The header or unit that is being read, and the elements that are open within it. */
  const open: TmxElement[] = [];
  let depth = 0;
  let lastEnd = 0;
  let nodesInUnit = 0;
  const add = (node: TmxElement | string): void => {
    const parent = open.at(-1);
    if (!parent) return;
    parent.children.push(node);
    if (++nodesInUnit <= MAX_HELD_NODES) return;
    const limit = formatCount(MAX_HELD_NODES);
    refuse(`one unit here holds more than ${limit} elements and texts. Split it up.`, 'file-too-large');
  };

  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, '');
    refuse(`it is not well-formed XML: ${cause}. Mend it there, or export it again.`, 'syntax-error');
  });
  parser.on('opentag', ({ name: written, attributes }) => {
    const name = written.slice(written.indexOf(':') + 1);
    if (depth === 0 && name !== 'tmx') refuse(`this is <${written}>, and not TMX. Export it as TMX.`, 'wrong-format');
    if (++depth > MAX_XML_DEPTH) refuse(`its elements nest deeper than ${MAX_XML_DEPTH} levels.`, 'nested-too-deep');
    if (open.length === 0 && name !== 'tu' && name !== 'header') return;
    // The parser's own object of attributes is a hash table, which takes several times the memory of this copy.
    const element = { name, attributes: { ...attributes }, children: [] };
    add(element);
    open.push(element);
  });
  for (const event of ['text', 'cdata'] as const) parser.on(event, add);
  parser.on('closetag', () => {
    depth--;
    const element = open.pop();
    if (open.length > 0) return;
    lastEnd = parser.position;
    nodesInUnit = 0;
    if (element) finished.push(element);
  });

  for await (const chunk of (await streamText(input, { declared: declaredXmlEncoding })).chunks()) {
    parser.write(chunk);
    if (parser.position - lastEnd > LONGEST_UNIT) refuse('one unit here is too long. Split it up.', 'file-too-large');
    yield finished.splice(0);
  }
  parser.close();
}

export function childrenNamed({ children }: TmxElement, name: string): TmxElement[] {
  return children.filter((child): child is TmxElement => typeof child !== 'string' && child.name === name);
}

export function textOf(node: TmxElement | string): string {
  return typeof node === 'string' ? node : node.children.map(textOf).join('');
}
