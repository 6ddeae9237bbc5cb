import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { InputError, placeAt } from '../../core/errors.ts';
import type { Format } from '../format.ts';
import { decodeOptions, encodeText, readText } from '../kit/decode.ts';
import { bytesInput } from '../kit/input.ts';
import { type ContainerMember, nestedDocuments } from '../kit/nesting.ts';
import { type Edit, splice } from '../kit/splice.ts';
import { markdownFormat } from '../markdown/markdown.ts';

interface Cell extends ContainerMember {
  /** Its `source` in the notebook: one string, or a list of lines. */
  readonly node: Node;
  /** What its format was given. */
  readonly markdown: string;
}

/** Jupyter notebooks. Markdown cells are translated, and code, outputs and metadata stay. */
export const notebookFormat: Format = {
  async *read(input, context) {
    const decoded = await readText(input, decodeOptions(context));
    const sources = markdownSources(decoded.text, input.name);
    const linked = new Set(sources.flatMap(({ text }) => Array.from(text.matchAll(LINK_TARGET), ([, id]) => id)));
    const cells = sources.map(({ node, text, label }): Cell => {
      const markdown = withAnchors(text, linked);
      return { label, node, markdown, input: bytesInput(`${input.name}, ${label}`, markdown), format: markdownFormat };
    });
    const options = { ...context.options, encoding: undefined, headingAnchors: 'none' as const };
    yield* nestedDocuments(cells, { ...context, options }, (outputs) => {
      const edits = [...outputs].flatMap(([cell, output]) => {
        const text = Buffer.from(output).toString();
        return text === cell.markdown ? [] : [rewritten(decoded.text, cell.node, text)];
      });
      return encodeText(splice(decoded.text, edits), decoded);
    });
  },
};

function markdownSources(json: string, file: string): { node: Node; text: string; label: string }[] {
  const cells = findNodeAtLocation(parse(json, file), ['cells']);
  if (cells?.type !== 'array') {
    const reason = 'it has no list of cells, so it is no notebook of format 4. Open it in Jupyter, and save it again.';
    throw new InputError({ file }, reason, { code: 'wrong-format' });
  }
  return (cells.children ?? []).flatMap((cell, at) => {
    const node = findNodeAtLocation(cell, ['source']);
    if (!node || findNodeAtLocation(cell, ['cell_type'])?.value !== 'markdown') return [];
    return [{ node, text: [getNodeValue(node)].flat().join(''), label: `cell ${at + 1}` }];
  });
}

function parse(json: string, file: string): Node {
  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(json, errors, { disallowComments: true });
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new InputError({ file }, 'its values nest too deep. Clear its outputs.', { code: 'nested-too-deep', cause });
  }
  const [fault] = errors;
  if (root && !fault) return root;
  const expected = fault
    ? printParseErrorCode(fault.error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase()
    : 'it is empty';
  const reason = `it is not valid JSON: ${expected}. Mend it there, or save it again in Jupyter.`;
  throw new InputError(placeAt(file, json, fault?.offset ?? 0), reason, { code: 'syntax-error' });
}

const LINK_TARGET = /(?:\]\(|href=["'])#([^\s)"']+)/g;
const FENCE_OR_HEADING = /^(```+|~~~+)[\s\S]*?(?:^\1|(?![\s\S]))|^#{1,6}[ \t]+(.*\S)/gm;

/** Jupyter makes a heading's id from its text, so a heading that is linked to keeps its old id as an anchor. */
function withAnchors(markdown: string, linked: ReadonlySet<string | undefined>): string {
  return markdown.replace(FENCE_OR_HEADING, (whole, _fence, title: string | undefined) => {
    const id = title?.replace(/[*`]/g, '').replaceAll(' ', '-');
    const written = id && [id, id.toLowerCase()].find((each) => linked.has(each));
    return written ? `${whole} <a id="${written}"></a>` : whole;
  });
}

/** Keeps the shape and the layout that the cell's source had. */
function rewritten(json: string, { type, offset, length, children = [] }: Node, text: string): Edit {
  const [first, last] = [children[0], children.at(-1)];
  if (type !== 'array' || !first || !last) return { start: offset, end: offset + length, text: JSON.stringify(text) };
  const separator = `,${json.slice(offset + 1, first.offset)}`;
  const lines = text.split(/(?<=\n)/).map((line) => JSON.stringify(line));
  return { start: first.offset, end: last.offset + last.length, text: lines.join(separator) };
}
