import type { Syntaxes } from '../../../core/segment.ts';
import type { FormatOptions, Translation } from '../../format.ts';
import { inferSyntaxes, MESSAGE_SYNTAXES, syntaxesOfOptions } from '../../kit/placeholders.ts';
import { findAccessKey } from './access-keys.ts';

/** What a file tells about the program that will read its messages. */
export interface Dialect {
  /** A message with `{0}` goes through Java's MessageFormat, where an apostrophe is written twice. */
  readonly messageFormat?: boolean;
  /** A bare `@` or `|` is syntax. */
  readonly vue?: boolean;
  /** A brace is syntax even in a message that has none. */
  readonly braces?: boolean;
  /** `%s` cannot be written as `%1$s`. */
  readonly fixedOrder?: boolean;
  /** The marks of its access keys, such as `&`. */
  readonly accessKeys?: ReadonlySet<string>;
  /** The syntaxes of its placeholders, beyond those of all messages. */
  readonly syntaxes?: Syntaxes;
}

/** One value of a locale file, without that file's own escapes. */
export interface Message {
  /** As a plural form: whether the number stands in it. */
  readonly showsCount: boolean;
  /** `samples` are numbers that call for the plural form that is wanted. What fails stays as it is. */
  translate(translation: Translation, samples?: readonly number[]): string;
}

export interface MessageOptions {
  readonly dialect: Dialect;
  /** It is one of a set of plural forms. */
  readonly plural?: boolean;
  /** The placeholder that shows the count, where the message names it. */
  readonly count?: string;
}

/** A file's dialect: what its format declares, what its messages show, and the syntaxes that the user has asked for. */
export function inferDialect(
  messages: readonly string[],
  declared: Dialect = {},
  options: FormatOptions = {},
): Dialect {
  const accessKeys = new Set(declared.accessKeys);
  for (const message of messages) {
    const key = findAccessKey(message, MESSAGE_SYNTAXES);
    if (key?.isSure) accessKeys.add(key.mark);
  }
  return {
    ...declared,
    accessKeys,
    syntaxes: [...(declared.syntaxes ?? []), ...inferSyntaxes(messages), ...syntaxesOfOptions(options)],
  };
}

const syntaxesByDialect = new WeakMap<Dialect, Syntaxes>();

/** All the syntaxes of a dialect's messages, as one list that their segments share. */
export function syntaxesOf(dialect: Dialect): Syntaxes {
  if (!dialect.syntaxes?.length) return MESSAGE_SYNTAXES;
  const syntaxes = syntaxesByDialect.get(dialect) ?? [...MESSAGE_SYNTAXES, ...dialect.syntaxes];
  syntaxesByDialect.set(dialect, syntaxes);
  return syntaxes;
}
