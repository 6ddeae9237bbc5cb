import { InputError } from '../../../core/errors.ts';
import { childElements, textContent, type XmlElement } from '../../kit/xml.ts';
import { siblingSpace } from '../layout.ts';
import { type Category, isCategory } from '../messages/plurals.ts';
import { type Field, type PluralField, resourceFormat } from '../resource.ts';
import { xmlOutline } from '../revise/outline.ts';
import { declareUtf8, readXml, removal, startTag, withAttributes, withContent } from '../xml-edits.ts';
import { readString, stringFault, writeString } from './text.ts';

const REFERENCE = /^\s*[@?][\w.:*+/]+\s*$/;
/** An `<array>` may hold values of any type. */
const TYPED = /^\s*(?:true|false|0x[\da-fA-F]+|-?[\d.]+(?:d[i]?p|sp|p[xt]|in|mm|%p?))\s*$/;

export const android = resourceFormat(async (input, context) => {
  const file = await readXml(input, context);
  const { root, text } = file;
  if (root.name !== 'resources') {
    const reason = `its root is <${root.name}>, so it holds no Android resources.`;
    throw new InputError({ file: input.name }, reason, {
      code: 'wrong-format',
      hint: {
        option: 'format',
        text: 'If it is XLIFF or HTML, say so with {option}.',
        otherwise: 'If it is XLIFF or HTML, give it that extension.',
      },
    });
  }

  const fields: (Field | PluralField)[][] = [];
  let note: string | undefined;
  for (const node of root.children) {
    if (node.kind === 'other') note = node.text.trim();
    if (node.kind !== 'element') continue;
    const { name = '', product, translatable, description } = node.attributes;
    const key = product ? `${name}.${product}` : name;
    if (translatable !== 'false') fields.push(fieldsOf(text, node, key, description ?? note));
    note = undefined;
  }
  return {
    decoded: file,
    fields: fields.flat(),
    dialect: { syntaxes: ['c-format'] },
    declare: () => declareUtf8(text),
    outline: () => xmlOutline(root),
  };
});

function fieldsOf(source: string, resource: XmlElement, key: string, note?: string): (Field | PluralField)[] {
  const field = (element: XmlElement, path: string): Field[] => {
    if (REFERENCE.test(textContent(element))) return [];
    const { start, end } = element;
    const replace: Field['replace'] = (text) => {
      return { start, end, text: withContent(startTag(source, element), writeString(text, source, element)) };
    };
    const fixed =
      element.attributes.translatable === 'false' || (resource.name === 'array' && TYPED.test(textContent(element)));
    return [{ key: path, text: readString(source, element), note, fixed, replace, fault: () => stringFault(element) }];
  };
  const items = childElements(resource, 'item');
  if (resource.name === 'string' || (resource.name === 'item' && resource.attributes.type === 'string'))
    return field(resource, key);
  if (resource.name === 'string-array' || resource.name === 'array')
    return items.flatMap((item, at) => field(item, `${key}.${at}`));
  if (resource.name !== 'plurals') return [];

  const keyOf = (quantity: string | undefined): string => `${key}.${quantity}`;
  const itemFor = (category: Category): XmlElement =>
    items.find((item) => item.attributes.quantity === category) as XmlElement;
  const forms = new Map<Category, Field>();
  for (const item of items) {
    const { quantity = '' } = item.attributes;
    const [form] = field(item, keyOf(quantity));
    if (form && isCategory(quantity)) forms.set(quantity, form);
  }
  if (!forms.has('other') || forms.size < items.length) return [...forms.values()];
  const plural: PluralField = {
    key,
    type: 'cardinal',
    forms,
    keyOf,
    insert(category, text, before) {
      const next = itemFor(before);
      const tag = withAttributes(startTag(source, next), { quantity: category });
      const item = withContent(tag, writeString(text, source, next));
      return { start: next.start, end: next.start, text: item + siblingSpace(source, next.start) };
    },
    remove: (category) => removal(source, itemFor(category)),
  };
  return [plural];
}
