import { decodeOptions, readText } from '../../kit/decode.ts';
import { resourceFormat } from '../resource.ts';
import { treeResource } from '../tree/resource.ts';
import { jsonSyntax, parseJson } from './syntax.ts';

export const json = resourceFormat(async (input, context) => {
  const decoded = await readText(input, decodeOptions(context));
  const roots = [parseJson(decoded.text, input.name)];
  return treeResource({ name: input.name, decoded, roots, syntax: jsonSyntax(decoded.text) }, context.source);
});
