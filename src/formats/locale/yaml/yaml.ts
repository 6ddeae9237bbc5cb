import { isMap, isScalar, isSeq, type ParsedNode, parseAllDocuments } from 'yaml';
import { InputError, placeAt } from '../../../core/errors.ts';
import { decodeOptions, readText } from '../../kit/decode.ts';
import { checkSize } from '../../kit/input.ts';
import { checkYamlSize, withNewlines, yamlFault } from '../../kit/yaml-quirks.ts';
import { resourceFormat } from '../resource.ts';
import { treeResource } from '../tree/resource.ts';
import { MAX_DEPTH, type Member, type Node, tooDeep } from '../tree/tree.ts';
import { type YamlScalar, yamlSyntax } from './syntax.ts';

/** The parser needs some hundred times a file's size in memory. */
const MAX_YAML_BYTES = 10 * 2 ** 20;
const STRING_TAGS = [undefined, '!', 'tag:yaml.org,2002:str'];

export const yaml = resourceFormat(async (input, context) => {
  checkSize(input, MAX_YAML_BYTES);
  const decoded = await readText(input, decodeOptions(context));
  checkYamlSize(decoded.text, input.name);
  const roots = parseYaml(withNewlines(decoded.text), input.name);
  return treeResource({ name: input.name, decoded, roots, syntax: yamlSyntax(decoded.text) }, context.source);
});

/** Aliases are never expanded: the text is translated where its anchor stands. */
function parseYaml(text: string, file: string): Node[] {
  function convert(node: ParsedNode | null, depth: number, inFlow: boolean): Node {
    const [start = 0, end = 0] = node?.range ?? [];
    if (depth > MAX_DEPTH) throw tooDeep(file, text, start);
    const inner = (value: unknown, flow = false): Node =>
      convert(value as ParsedNode | null, depth + 1, inFlow || flow);
    if (isSeq(node)) return { kind: 'list', items: node.items.map((item) => inner(item, node.flow)), start, end };
    if (isMap(node)) {
      const members = node.items.map(({ key, value }): Member => {
        const [keyStart = start, keyEnd = start] = key?.range ?? [];
        const name = isScalar(key) ? key.source : text.slice(keyStart, keyEnd);
        return { key: name, start: keyStart, keyEnd, value: inner(value, node.flow) };
      });
      return { kind: 'mapping', members, start, end };
    }
    const raw = text.slice(start, end);
    if (!isScalar(node)) return { kind: 'literal', text: raw, start, end };
    const isText = typeof node.value === 'string' && STRING_TAGS.includes(node.tag);
    const scalar: YamlScalar = {
      kind: isText ? 'string' : 'literal',
      text: isText ? (node.value as string) : raw,
      start,
      end,
      inFlow,
      parentIndent: node.srcToken?.indent ?? 0,
    };
    return scalar;
  }

  const options = { uniqueKeys: false, prettyErrors: false, keepSourceTokens: true, logLevel: 'silent' } as const;
  return parseAllDocuments(text, options).map(({ errors: [error], contents }) => {
    if (!error) return convert(contents, 0, false);
    if (error.code === 'RESOURCE_EXHAUSTION') throw tooDeep(file, text, error.pos[0]);
    throw new InputError(
      placeAt(file, text, error.pos[0]),
      `it is not valid YAML: ${yamlFault(error, text)}. Mend it there.`,
      { code: 'syntax-error' },
    );
  });
}
