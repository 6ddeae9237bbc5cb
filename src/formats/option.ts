import { UsageError } from '../core/errors.ts';

interface OptionBase {
  /** One line for `--help` and the page. */
  readonly description: string;
  /** The name of the setting and, in kebab case, of the flag. Default: the option's own name. */
  readonly setting?: string;
  /** It has no flag, setting or API field, because a front end derives it from the output that is asked for. */
  readonly derived?: boolean;
}

/** One option of a format. This description gives its flag, its setting, its API field and its type. */
export type FormatOption = OptionBase &
  (
    | {
        readonly type: 'boolean';
        /** Absent if the format decides by itself. */
        readonly default?: boolean;
        /** The line for the flag that turns it off, where there is one for each direction. */
        readonly negated?: string;
      }
    | { readonly type: 'choice'; readonly choices: readonly string[] }
    | {
        /**
         * A remote caller may never set `paths`, which are files on the machine that translates, nor `patterns`,
         * which are regular expressions and could keep it busy for ever.
         */
        readonly type: 'text' | 'list' | 'paths' | 'patterns';
        /** What help calls the value, such as `names`. */
        readonly valueName: string;
      }
  );

/** A format's options, by their names in the library. */
export type OptionSchema = Readonly<Record<string, FormatOption>>;

type ValueOf<Option> = Option extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Option extends { type: 'boolean' }
    ? boolean
    : Option extends { type: 'text' }
      ? string
      : readonly string[];

/** The values that a schema describes. */
export type OptionValues<Schema extends OptionSchema> = { readonly [Name in keyof Schema]?: ValueOf<Schema[Name]> };

/** The options that a user can set by a flag or a setting. */
export function settableOptions(schema: OptionSchema): [name: string, option: FormatOption][] {
  return Object.entries(schema).filter(([, option]) => !option.derived);
}

/** The options that are safe to take from a remote caller. */
export function remoteOptions(schema: OptionSchema): OptionSchema {
  return Object.fromEntries(settableOptions(schema).filter(([, { type }]) => type !== 'paths' && type !== 'patterns'));
}

/** Picks a schema's values out of flags or settings, and gives them their names in the library. */
export function optionsOfSettings(
  schema: OptionSchema,
  settings: Readonly<Record<string, unknown>>,
): Record<string, unknown> {
  const values = settableOptions(schema).map(([name, option]) => [name, settings[option.setting ?? name]]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}

/** Checks values from outside, such as a request's JSON. Any may also be given as text, as a form sends it. */
export function parseOptions(schema: OptionSchema, given: Readonly<Record<string, unknown>>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(given).map(([name, value]) => {
      const option = Object.hasOwn(schema, name) ? schema[name] : undefined;
      if (option) return [name, parseValue(name, option, value)];
      throw new UsageError(`There is no format option "${name}" here. Use one of: ${Object.keys(schema).join(', ')}.`);
    }),
  );
}

function parseValue(name: string, option: FormatOption, value: unknown): unknown {
  const refuse = (expected: string): never => {
    throw new UsageError(`The format option "${name}" must be ${expected}.`);
  };
  switch (option.type) {
    case 'boolean':
      if (value === true || value === 'true') return true;
      return value === false || value === 'false' ? false : refuse('true or false');
    case 'choice':
      return option.choices.find((choice) => choice === value) ?? refuse(`one of: ${option.choices.join(', ')}`);
    case 'text':
      return typeof value === 'string' ? value : refuse('text');
    default: {
      const items = typeof value === 'string' && option.type === 'list' ? splitList(value) : [value].flat();
      return items.map((item) =>
        ['string', 'number'].includes(typeof item) ? String(item) : refuse('a list of texts'),
      );
    }
  }
}

/** The items of a list that is typed with commas. */
export function splitList(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}
