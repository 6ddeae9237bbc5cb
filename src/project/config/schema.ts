import { z } from 'zod';

const text = z.string();
const amount = z.union([z.string(), z.number()], 'must be text or a number');
const scalar = amount.transform(String);
const list = z.union([scalar.transform((one) => [one]), z.array(scalar)], 'must be text or a list');
const flag = z.boolean();

/** What may differ from one entry of `files` to the next. Each name is a flag's. */
const documentSettings = z.object({
  from: text,
  to: list,
  format: text,
  encoding: text,
  includeKeys: list,
  excludeKeys: list,
  fuzzy: flag,
  columns: list,
  delimiter: text,
  header: flag,
  headingAnchors: z.enum(['linked', 'all', 'none']),
  sheetNames: flag,
  font: list,
  attribution: text,
  ocr: flag,
  removeShadows: flag,
  correctRotation: flag,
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

export const configSchema = z
  .strictObject({
    ...documentSettings.shape,
    files: z.array(fileEntry),
    languages: z.record(text, languageSection),
    onFailure: z.enum(['keep', 'drop', 'fail']),
    split: flag,
    maxCost: amount,
    memory: flag,
    model: text,
    formality,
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

/** The names that a mapping of settings can have. */
export const SETTING_NAMES = [...Object.keys(configSchema.shape), ...Object.keys(fileEntry.shape)];
