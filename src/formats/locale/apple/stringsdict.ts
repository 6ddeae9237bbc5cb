import { InputError, placeAt } from '../../../core/errors.ts';
import { childElements, textContent, type XmlElement } from '../../kit/xml.ts';
import { siblingSpace, spaceBefore } from '../layout.ts';
import { type Category, isCategory } from '../messages/plurals.ts';
import { type Field, type PluralField, resourceFormat } from '../resource.ts';
import { xmlOutline } from '../revise/outline.ts';
import { declareUtf8, readXml, startTag, withContent, xmlContent } from '../xml-edits.ts';

/** A key of a property list's dictionary, and its value. */
interface Pair {
  readonly name: string;
  readonly key: XmlElement;
  readonly value: XmlElement;
}

const SETTING = /^NSStringFormat(?:Spec|Value)TypeKey$/;

export const stringsdict = resourceFormat(async (input, context) => {
  const file = await readXml(input, context);
  const { root, text } = file;
  const refuse = (at: XmlElement, reason: string, code: string): never => {
    throw new InputError(placeAt(input.name, text, at.start), reason, { code });
  };
  const fields: (Field | PluralField)[] = [];

  function pairsOf(dictionary: XmlElement): Pair[] {
    const elements = childElements(dictionary);
    return elements.flatMap((key, at) => {
      const value = elements[at + 1];
      if (at % 2 === 1) return [];
      if (key.name === 'key' && value && value.name !== 'key') return [{ name: textContent(key), key, value }];
      return refuse(key, 'each <key> of a <dict> needs one value after it. Mend it there.', 'syntax-error');
    });
  }

  const written = (message: string, model: XmlElement): string =>
    withContent(startTag(text, model), xmlContent(message, model));
  const field = (key: string, element: XmlElement): Field => ({
    key,
    text: textContent(element),
    replace: (message) => ({ start: element.start, end: element.end, text: written(message, element) }),
  });

  function pluralField(path: string, forms: ReadonlyMap<Category, Pair>): PluralField {
    const keyOf = (category: Category): string => `${path}.${category}`;
    return {
      key: path,
      type: 'cardinal',
      forms: new Map(Array.from(forms, ([category, { value }]) => [category, field(keyOf(category), value)])),
      keyOf,
      insert(category, message, before) {
        const { key, value } = forms.get(before) as Pair;
        const pair = `<key>${category}</key>${siblingSpace(text, value.start)}${written(message, value)}`;
        return { start: key.start, end: key.start, text: pair + siblingSpace(text, key.start) };
      },
      remove(category) {
        const { key, value } = forms.get(category) as Pair;
        return { start: key.start - spaceBefore(text, key.start).length, end: value.end, text: '' };
      },
    };
  }

  function collect(dictionary: XmlElement, path: string): void {
    const pairs = pairsOf(dictionary).filter(({ name }) => !SETTING.test(name));
    const forms = new Map(
      pairs.flatMap((pair) => (isCategory(pair.name) && pair.value.name === 'string' ? [[pair.name, pair]] : [])),
    );
    if (forms.has('other') && forms.size === pairs.length) {
      fields.push(pluralField(path, forms));
      return;
    }
    for (const { name, value } of pairs) {
      const key = name === 'NSStringLocalizedFormatKey' ? path : [path, name].filter(Boolean).join('.');
      if (value.name === 'string') fields.push(field(key, value));
      else if (value.name === 'dict') collect(value, key);
    }
  }

  const [dictionary] = root.name === 'plist' ? childElements(root, 'dict') : [];
  collect(
    dictionary ??
      refuse(root, 'it is not a property list with a <dict> in it. Check that it is the right file.', 'wrong-format'),
    '',
  );
  return {
    decoded: file,
    fields,
    dialect: { syntaxes: ['c-format'] },
    declare: () => declareUtf8(text),
    outline: () => xmlOutline(root),
  };
});
