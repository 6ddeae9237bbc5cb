import type { Input, ReadContext, Translation } from '../format.ts';
import { encodeText } from '../kit/decode.ts';
import { bytesInput } from '../kit/input.ts';
import { type Edit, splice } from '../kit/splice.ts';
import {
  type Catalogue,
  type EarlierOutput,
  type Entry,
  type KeyedFormat,
  keyedFormat,
  keyMaker,
} from './catalogue.ts';
import { type Field, fieldsByKey, type PluralField, type Resource, singleFields } from './fields.ts';
import { lineFinder } from './layout.ts';
import { inferDialect } from './messages/dialect.ts';
import { type Dialect, type Message, parseMessage } from './messages/message.ts';
import { type Forms, PluralMessage } from './messages/plural-message.ts';
import { CATEGORIES, type Category } from './messages/plurals.ts';
import { reviseResource, spanOf } from './revise/resource.ts';

export type { Field, PluralField, Resource };

type Value = string | Forms;
type ReadResource = (input: Input, context: ReadContext) => Promise<Resource>;

interface ResourceEntry extends Entry<Value> {
  /** Its text, or that of each plural form. None if it is not for translation. */
  readonly sources: readonly string[];
  /** Finds its value among an output's fields. */
  find(take: (key: string) => string | undefined): Value | undefined;
  edits(value: Value): (Edit | undefined)[];
}

export function resourceFormat(read: ReadResource): KeyedFormat {
  return keyedFormat(async (input, context): Promise<Catalogue<Value>> => {
    const { decoded, fields, dialect: declared, language, declare } = await read(input, context);
    const dialect = inferDialect(
      singleFields({ fields }).map(({ text }) => text),
      declared,
      context.options,
    );
    const unique = keyMaker();
    const entries = fields.map((field): ResourceEntry => {
      return 'forms' in field
        ? pluralEntry(unique(field.key), field, dialect)
        : new FieldEntry(unique(field.key), field, dialect);
    });
    return {
      entries,
      language,
      textOf,
      async readOutput(output, target) {
        const readTarget = (file: Input): Promise<Resource> => read(file, { ...context, source: target, options: {} });
        const reread = (data: Uint8Array | string): Promise<Resource> => readTarget(bytesInput(output.name, data));
        const earlier = await readTarget(output);
        return {
          ...earlierFields(earlier),
          async revise(fresh, ownKeys) {
            const revising = { file: output.name, language: target, ownKeys, read: reread, warn: context.warn };
            return encodeText(await reviseResource(earlier, await reread(fresh), revising), earlier.decoded);
          },
        };
      },
      messagesOf(entry, value) {
        const targets = typeof value === 'string' ? [value] : [...value.values()];
        const { sources } = entry as ResourceEntry;
        return sources.length > 0 ? [{ sources, targets, dialect }] : [];
      },
      write(values, target) {
        const edits = declare?.(target) ?? [];
        values.forEach((value, entry) => {
          for (const edit of (entry as ResourceEntry).edits(value)) if (edit) edits.push(edit);
        });
        return encodeText(splice(decoded.text, edits), decoded);
      },
    };
  });
}

function textOf(value: Value): string {
  return typeof value === 'string' ? value : JSON.stringify(CATEGORIES.map((category) => value.get(category)));
}

function earlierFields(resource: Resource): EarlierOutput<Value> {
  const fields = fieldsByKey(resource);
  const unclaimed = new Set(fields.keys());
  const lineAt = lineFinder(resource.decoded.text);
  const take = (key: string): string | undefined => {
    unclaimed.delete(key);
    // A translator may have given plural forms to a text that has none in the source.
    return (fields.get(key) ?? fields.get(`${key}.other`))?.text;
  };
  return {
    of: (entry) => (entry as ResourceEntry).find(take),
    unclaimed: () => [...unclaimed],
    under(key, entry) {
      if (!entry) return fields.get(key)?.text ?? formsUnder(key, fields);
      return (entry as ResourceEntry).find((own) => fields.get(key + own.slice(entry.key.length))?.text);
    },
    lineOf(key) {
      const field = fields.get(key) ?? fields.get(`${key}_other`) ?? fields.get(`${key}.other`);
      const span = field && spanOf(field);
      return span && lineAt(span.start);
    },
    faults: () =>
      [...fields].flatMap(([key, field]) => {
        const message = field.fault?.();
        return message ? [{ key, message }] : [];
      }),
  };
}

function formsUnder(key: string, fields: ReadonlyMap<string, Field>): Forms | undefined {
  const forms = CATEGORIES.flatMap((category) => {
    const field = fields.get(`${key}_${category}`) ?? fields.get(`${key}.${category}`);
    return field ? [[category, field.text] as const] : [];
  });
  return forms.length > 0 ? new Map(forms) : undefined;
}

/** A class, since a file may have hundreds of thousands. */
class FieldEntry implements ResourceEntry {
  readonly key: string;
  readonly #field: Field;
  readonly #dialect: Dialect;
  #message: Message | undefined;

  constructor(key: string, field: Field, dialect: Dialect) {
    this.key = key;
    this.#field = field;
    this.#dialect = dialect;
  }

  get source(): string {
    return this.#field.text;
  }

  get sources(): readonly string[] {
    return this.#field.fixed ? [] : [this.#field.text];
  }

  translate(translation: Translation, kept?: Value): Value {
    const { key, text, note, guidance, fixed, parse = parseMessage } = this.#field;
    if (kept !== undefined || fixed) return kept ?? text;
    this.#message ??= parse(text, { id: key, key, note, ...guidance }, { dialect: this.#dialect });
    return this.#message.translate(translation);
  }

  find(take: (key: string) => string | undefined): Value | undefined {
    const text = take(this.key);
    // Extraction tools add new keys with empty values.
    return text === '' && !this.#field.fixed && /\p{L}/u.test(this.source) ? undefined : text;
  }

  edits(value: Value): (Edit | undefined)[] {
    return value === this.source ? [] : [this.#field.replace(value as string)];
  }
}

function pluralEntry(key: string, field: PluralField, dialect: Dialect): ResourceEntry {
  const forms = new Map(Array.from(field.forms, ([category, { text }]) => [category, text]));
  if (field.singular !== undefined && !forms.has('one')) forms.set('one', field.singular);
  const message = new PluralMessage(forms, {
    dialect,
    type: field.type,
    dropsSingular: field.remove !== undefined,
    label: (category) => ({ id: field.keyOf(category), key: field.key, note: field.forms.get(category)?.note }),
  });
  return {
    key,
    source: textOf(forms),
    sources: [...forms.values()],
    translate: (translation, kept) => message.translate(translation, kept as Forms | undefined),
    find(take) {
      const found = new Map<Category, string>();
      for (const category of CATEGORIES) {
        const text = take(field.keyOf(category) + key.slice(field.key.length));
        if (text || (text === '' && forms.get(category) === '')) found.set(category, text);
      }
      // A language with one form may have a plain text in place of the group.
      const plain = found.size === 0 && field.keyOf('other') === `${key}.other` ? take(key) : undefined;
      if (plain) found.set('other', plain);
      return found.size > 0 ? found : undefined;
    },
    edits(value) {
      const texts = value as Forms;
      return CATEGORIES.map((category, at) => {
        const [text, form] = [texts.get(category), field.forms.get(category)];
        if (text === undefined) return form && field.remove?.(category);
        if (form) return text === form.text ? undefined : form.replace(text);
        const next = CATEGORIES.slice(at).find((later) => field.forms.has(later) && texts.has(later));
        return field.insert(category, text, next ?? 'other');
      });
    },
  };
}
