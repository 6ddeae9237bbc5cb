import type { Segment } from '../../core/segment.ts';
import type { DecodedText } from '../kit/decode.ts';
import type { Edit } from '../kit/splice.ts';
import { keyMaker } from './catalogue.ts';
import type { Dialect, parseMessage } from './messages/message.ts';
import type { Category, PluralType } from './messages/plurals.ts';
import type { Outline } from './revise/outline.ts';

/** One value of a monolingual file. */
export interface Field {
  /** Its dotted path. */
  readonly key: string;
  readonly text: string;
  readonly note?: string;
  /** What else its file tells translators. */
  readonly guidance?: Pick<Segment, 'maxLength' | 'examples'>;
  /** It is not for translation, though a person may adapt it in an output. */
  readonly fixed?: boolean;
  /** Reads its text, where the format has a message syntax of its own. */
  readonly parse?: typeof parseMessage;
  /** Why its program would refuse it as it is written, if it would. */
  fault?(): string | undefined;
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
  /** Lets keys be added to it and removed from it. Without one, it is taken to have one key to a line. */
  outline?(): Outline | undefined;
}

/** With each plural form as a field of its own. */
export function singleFields({ fields }: Pick<Resource, 'fields'>): Field[] {
  return fields.flatMap((field) => ('forms' in field ? [...field.forms.values()] : [field]));
}

export function fieldsByKey(resource: Resource): Map<string, Field> {
  const unique = keyMaker();
  return new Map(singleFields(resource).map((field) => [unique(field.key), field]));
}
