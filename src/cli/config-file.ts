import { dirname, isAbsolute, join } from 'node:path';
import { type Document, isMap, isNode, isScalar, isSeq, parseDocument, type Scalar, visit } from 'yaml';
import { isBucketUri } from '../buckets/uri.ts';
import { InputError, messageOf, placeAt } from '../core/errors.ts';
import { readText } from '../formats/kit/decode.ts';
import { checkSize, fileInput } from '../formats/kit/input.ts';
import { withNewlines, yamlFault } from '../formats/kit/yaml-quirks.ts';
import { type Config, configSchema } from './config-schema.ts';

const MAX_BYTES = 2 ** 20;

/** Its paths come back relative to the working folder. */
export async function readConfig(file: string): Promise<Config> {
  const input = await fileInput(file);
  checkSize(input, MAX_BYTES);
  const text = withNewlines((await readText(input)).text);
  const document = parseDocument(text, { prettyErrors: false, uniqueKeys: false });
  const [mistake] = document.errors;
  if (mistake) {
    const advice = text.includes('{lang}') ? 'A value that starts with { needs quotes.' : 'Mend it there.';
    throw new InputError(
      placeAt(file, text, mistake.pos[0]),
      `this is not valid YAML: ${yamlFault(mistake, text)}. ${advice}`,
    );
  }

  tidyNames(document.contents);
  const files = isMap(document.contents) ? document.contents.get('files') : undefined;
  if (isSeq(files)) files.items.forEach(tidyNames);
  const repeated = repeatedName(document);
  if (repeated) {
    throw new InputError(placeAt(file, text, repeated.range?.[0] ?? 0), `"${repeated.source}" is set twice. Keep one.`);
  }
  const { data, error } = configSchema.safeParse(valuesOf(document, file));
  if (data) return withPathsFrom(dirname(file), data);

  const issue = error.issues[0] as (typeof error.issues)[number];
  const unknown = issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  const path = [...issue.path, ...unknown];
  const node = [path, issue.path.slice(0, -1)].map((steps) => document.getIn(steps, true)).find(isNode);
  const name = path.join('.') || 'the file';
  const reason = unknown.length > 0 ? `there is no setting "${name}"` : `${name}: ${issue.message}`;
  const { line } = placeAt(file, text, node?.range?.[0] ?? 0);
  throw new InputError(
    { file, line },
    `${reason}. Settings are named as the flags are: see wordferry translate --help.`,
  );
}

/** The parser's own check takes quadratic time, and would miss two spellings of one setting. */
function repeatedName(document: Document): Scalar | undefined {
  let repeated: Scalar | undefined;
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const key of items.map((item) => item.key).filter(isScalar)) {
        if (seen.has(key.value)) repeated ??= key;
        seen.add(key.value);
      }
    },
  });
  return repeated;
}

function valuesOf(document: Document, file: string): unknown {
  try {
    return document.toJS() ?? {};
  } catch (cause) {
    throw new InputError({ file }, `its aliases cannot be resolved (${messageOf(cause)}). Write the values out.`);
  }
}

/** `max-cost`, `max_cost` and `MaxCost` are `maxCost`, and a name without a value is not there. */
function tidyNames(mapping: unknown): void {
  if (!isMap(mapping)) return;
  const fold = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
  const names = [...Object.keys(configSchema.shape), 'input', 'output'];
  mapping.items = mapping.items.filter(({ value }) => !isScalar(value) || value.value !== null);
  for (const { key } of mapping.items) {
    if (isScalar(key)) key.value = names.find((name) => fold(name) === fold(String(key.value))) ?? key.value;
  }
}

function withPathsFrom(folder: string, config: Config): Config {
  const locate = (path: string): string =>
    folder === '.' || isAbsolute(path) || isBucketUri(path) ? path : join(folder, path);
  const withFonts = <Settings extends Pick<Config, 'font'>>(settings: Settings): Settings =>
    settings.font ? { ...settings, font: settings.font.map(locate) } : settings;
  const { glossary, files } = config;
  return {
    ...withFonts(config),
    ...(glossary && { glossary: locate(glossary) }),
    ...(files && {
      files: files.map((entry) => ({
        ...withFonts(entry),
        input: entry.input.map(locate),
        output: locate(entry.output),
      })),
    }),
  };
}
