import { dirname, isAbsolute, join } from 'node:path';
import { type Document, isMap, isNode, isScalar, isSeq, parseDocument, type Scalar, visit } from 'yaml';
import { InputError, messageOf, placeAt } from '../../core/errors.ts';
import { readText } from '../../formats/kit/decode.ts';
import { checkSize, fileInput } from '../../formats/kit/input.ts';
import { withNewlines, yamlFault } from '../../formats/kit/yaml-quirks.ts';
import { type OptionSchema, settableOptions } from '../../formats/option.ts';
import { optionSchemaOf } from '../../formats/registry.ts';
import { isUri } from '../storage.ts';
import { type Config, configSchemaFor } from './schema.ts';

const MAX_BYTES = 2 ** 20;
const INVALID = { code: 'invalid-config' };

/** Reads and checks a config file. Its paths come back relative to the working folder. */
export async function readConfig(file: string, formatOptions = optionSchemaOf()): Promise<Config> {
  const { schema, names } = configSchemaFor(formatOptions);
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
      { code: 'syntax-error' },
    );
  }

  tidyNames(document.contents, names);
  const files = isMap(document.contents) ? document.contents.get('files') : undefined;
  if (isSeq(files)) for (const entry of files.items) tidyNames(entry, names);
  const repeated = repeatedName(document);
  if (repeated) {
    throw new InputError(
      placeAt(file, text, repeated.range?.[0] ?? 0),
      `"${repeated.source}" is set twice. Keep one.`,
      INVALID,
    );
  }
  const { data, error } = schema.safeParse(valuesOf(document, file));
  if (data) return withPathsFrom(dirname(file), data, formatOptions);

  const issue = error.issues[0] as (typeof error.issues)[number];
  const unknown = issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  const path = [...issue.path, ...unknown];
  const node = [path, issue.path.slice(0, -1)].map((steps) => document.getIn(steps, true)).find(isNode);
  const name = path.join('.') || 'the file';
  const reason = unknown.length > 0 ? `there is no setting "${name}"` : `${name}: ${issue.message}`;
  const { line } = placeAt(file, text, node?.range?.[0] ?? 0);
  throw new InputError({ file, line }, `${reason}. A setting has the name of the command's flag.`, INVALID);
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
    throw new InputError(
      { file },
      `its aliases cannot be resolved (${messageOf(cause)}). Write the values out.`,
      INVALID,
    );
  }
}

/** `max-cost`, `max_cost` and `MaxCost` are `maxCost`, and a name without a value is not there. */
function tidyNames(mapping: unknown, names: readonly string[]): void {
  if (!isMap(mapping)) return;
  const fold = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
  mapping.items = mapping.items.filter(({ value }) => !isScalar(value) || value.value !== null);
  for (const { key } of mapping.items) {
    if (isScalar(key)) key.value = names.find((name) => fold(name) === fold(String(key.value))) ?? key.value;
  }
}

function withPathsFrom(folder: string, config: Config, formatOptions: OptionSchema): Config {
  const locate = (path: string): string =>
    folder === '.' || isAbsolute(path) || isUri(path) ? path : join(folder, path);
  const pathLists = settableOptions(formatOptions).flatMap(([name, { type, setting = name }]) =>
    type === 'paths' ? setting : [],
  );
  const locatedLists = (settings: object): object =>
    Object.fromEntries(
      Object.entries(settings).flatMap(([name, paths]) =>
        pathLists.includes(name) ? [[name, paths.map(locate)]] : [],
      ),
    );
  const located = <Settings extends Pick<Config, 'glossary'>>(settings: Settings): Settings => ({
    ...settings,
    ...locatedLists(settings),
    ...(settings.glossary && { glossary: locate(settings.glossary) }),
  });
  const files = config.files?.map((entry) => ({
    ...located(entry),
    input: entry.input.map(locate),
    output: locate(entry.output),
  }));
  const languages = Object.entries(config.languages ?? {}).map(([tag, section]) => [
    tag,
    section.style ? { ...section, style: locate(section.style) } : section,
  ]);
  return { ...located(config), ...(files && { files }), languages: Object.fromEntries(languages) };
}
