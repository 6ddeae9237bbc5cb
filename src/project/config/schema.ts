import { z } from 'zod';
import type { FormatOptions } from '../../formats/format.ts';
import { type FormatOption, type OptionSchema, settableOptions } from '../../formats/option.ts';
import { optionSchemaOf } from '../../formats/registry.ts';

const text = z.string();
const amount = z.union([z.string(), z.number()], 'must be text or a number');
const scalar = amount.transform(String);
const list = z.union([scalar.transform((one) => [one]), z.array(scalar)], 'must be text or a list');
const flag = z.boolean();

type FormatSettings = Required<
  Omit<FormatOptions, 'convertTo' | 'fonts' | 'placeholderPatterns'> & {
    font: FormatOptions['fonts'];
    protect: FormatOptions['placeholderPatterns'];
  }
>;

/** The settings that formats declare. */
function formatSettings(options: OptionSchema): {
  [Name in keyof FormatSettings]: z.ZodOptional<z.ZodType<FormatSettings[Name]>>;
} {
  const typeOf = (option: FormatOption): z.ZodType =>
    option.type === 'choice'
      ? z.enum(option.choices)
      : { boolean: flag, text, list, paths: list, patterns: list }[option.type];
  const settings = settableOptions(options).map(([name, option]) => [
    option.setting ?? name,
    typeOf(option).optional(),
  ]);
  return Object.fromEntries(settings);
}

/** What may differ from one entry of `files` to the next. Each name is a flag's. */
const documentSettings = z.object({
  from: text,
  to: list,
  format: text,
  ...formatSettings(optionSchemaOf()),
  relink: flag,
  context: text,
  glossary: z.union([text, z.literal(false)], 'must be a path, or false'),
  provider: list.transform((names) => names.join(',')),
});

const fileEntry = z.strictObject({
  ...documentSettings.partial().shape,
  input: list,
  output: text,
  exclude: list.optional(),
});

const formality = z.enum(['formal', 'informal']);
const languageSection = z.strictObject({ name: text, style: text, formality }).partial();

const positive = z.number().positive();
const providerSection = z.looseObject({
  price: z.number().nonnegative().optional(),
  limits: z
    .strictObject({ maxCharacters: positive, maxTexts: positive, maxLanguages: positive, maxBytes: positive })
    .partial()
    .optional(),
});

const routeTarget = z.union(
  [
    list.transform((names) => names.join(',')),
    z
      .strictObject({ provider: text, model: text.optional() })
      .transform(({ provider, model }) => ({ name: provider, model })),
  ],
  'must name a provider, as in deepl or openai:MODEL',
);

const configSchema = z
  .strictObject({
    ...documentSettings.shape,
    files: z.array(fileEntry),
    languages: z.record(text, languageSection),
    onFailure: z.enum(['keep', 'drop', 'fail']),
    split: flag,
    strict: z.union([flag, list], 'must be true, or the codes of warnings'),
    maxCost: amount,
    memory: flag,
    model: text,
    formality,
    maxLength: z.union([amount, z.record(text, z.int().positive())], 'must be a number, or numbers by key pattern'),
    review: list.transform((names) => names.join(',')),
    reviewAll: flag,
    batch: flag,
    quota: list.transform((quotas) => quotas.join(',')),
    concurrency: amount,
    routes: z.record(text, routeTarget),
    providers: z.record(text, providerSection),
    glossaryLanguages: list.transform((tags) => tags.join(',')),
    glossaryEncoding: text,
    ignoreCase: flag,
    inflect: flag,
    contextual: flag,
  })
  .partial();

/** The settings of a `wordferry.yaml`, with their names in camel case. */
export type Config = z.infer<typeof configSchema>;
/** One entry of `files`: inputs, where their translations go, and the settings that are theirs alone. */
export type FileEntry = z.infer<typeof fileEntry>;
/** One entry of `languages`: its spelling in paths, the path of its style guide, and its formality. */
export type LanguageSection = z.infer<typeof languageSection>;

/** The schema of a config file for some formats' options, and the names that a mapping of its settings can have. */
export function configSchemaFor(options: OptionSchema): { schema: z.ZodType<Config>; names: string[] } {
  const settings = formatSettings(options);
  const schema = configSchema.extend({ ...settings, files: z.array(fileEntry.extend(settings)).optional() });
  return { schema, names: [...Object.keys(schema.shape), ...Object.keys(fileEntry.shape)] };
}
