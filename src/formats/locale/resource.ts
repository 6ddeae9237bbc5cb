import type { Input, ReadContext, Translation } from '../format.ts';
import { type DecodedText, encodeText } from '../kit/decode.ts';
import { type Edit, splice } from '../kit/splice.ts';
import {
  type Catalogue,
  type EarlierOutput,
  type Entry,
  type KeyedFormat,
  keyedFormat,
  keyMaker,
} from './catalogue.ts';
import { inferDialect } from './messages/dialect.ts';
import { type Dialect, type Message, parseMessage } from './messages/message.ts';
import { type Forms, PluralMessage } from './messages/plural-message.ts';
import { CATEGORIES, type Category, type PluralType } from './messages/plurals.ts';

/** One value of a monolingual file. */
export interface Field {
  /** Its dotted path. */
  readonly key: string;
  readonly text: string;
  readonly note?: string;
  /** It is not for translation, though a person may adapt it in an output. */
  readonly fixed?: boolean;
  /** Reads its text, where the format has a message syntax of its own. */
  readonly parse?: typeof parseMessage;
  /** Undefined if the text cannot stand there. */
  replace(text: string): Edit | undefined;
}

/** Fields that are the plural forms of one message. */
export interface PluralField {
  readonly key: string;
  readonly type: PluralType;
  readonly forms: ReadonlyMap<Category, Field>;
  /** The text of a field beside them that has no suffix, which stands for `one` where that is missing. */
  readonly singular?: string;
  keyOf(category: Category): string;
  insert(category: Category, text: string, before: Category): Edit;
  /** Absent if its reader may look for a form that the language lacks. */
  remove?(category: Category): Edit | undefined;
}

/** A monolingual file, whose translation is the same file with other values. */
export interface Resource {
  readonly decoded: DecodedText;
  readonly fields: readonly (Field | PluralField)[];
  readonly dialect: Dialect;
  readonly language?: string;
  /** Rewrites its declarations of language and encoding. */
  declare?(language: string): Edit[];
}

type Value = string | Forms;
type ReadResource = (input: Input, context: ReadContext) => Promise<Resource>;

interface ResourceEntry extends Entry<Value> {
  /** Finds its value among an output's fields. */
  find(take: (key: string) => string | undefined): Value | undefined;
  edits(value: Value): (Edit | undefined)[];
}

export function resourceFormat(read: ReadResource): KeyedFormat {
  return keyedFormat(async (input, context): Promise<Catalogue<Value>> => {
    const { decoded, fields, dialect: declared, language, declare } = await read(input, context);
    const dialect = inferDialect(
      singleFields(fields).map(({ text }) => text),
      declared,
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
        return earlierFields(await read(output, { ...context, source: target, options: {} }));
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

function singleFields(fields: Resource['fields']): Field[] {
  return fields.flatMap((field) => ('forms' in field ? [...field.forms.values()] : [field]));
}

function earlierFields({ fields }: Resource): EarlierOutput<Value> {
  const unique = keyMaker();
  const texts = new Map(singleFields(fields).map(({ key, text }) => [unique(key), text]));
  const unclaimed = new Set(texts.keys());
  const take = (key: string): string | undefined => {
    unclaimed.delete(key);
    return texts.get(key);
  };
  return { of: (entry) => (entry as ResourceEntry).find(take), unclaimed: () => [...unclaimed] };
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

  translate(translation: Translation, kept?: Value): Value {
    const { key, text, note, fixed, parse = parseMessage } = this.#field;
    if (kept !== undefined || fixed) return kept ?? text;
    this.#message ??= parse(text, { id: key, key, note }, { dialect: this.#dialect });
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
    translate: (translation, kept) => message.translate(translation, kept as Forms | undefined),
    find(take) {
      const found = new Map<Category, string>();
      for (const category of CATEGORIES) {
        const text = take(field.keyOf(category) + key.slice(field.key.length));
        if (text || (text === '' && forms.get(category) === '')) found.set(category, text);
      }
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
