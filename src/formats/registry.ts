import { CONTAINER_FORMATS } from './containers/entries.ts';
import type { FormatEntry, FormatOptions, Input } from './format.ts';
import { chooseAmong, type FormatChoice, fallbackOf, formatsNamed, formatsOfFile, sampleOf } from './kit/choose.ts';
import { PLACEHOLDER_OPTIONS } from './kit/options.ts';
import { LOCALE_FORMATS } from './locale/entries.ts';
import { OFFICE_FORMATS } from './office/entries.ts';
import { type OptionSchema, optionsOfSettings, parseOptions, remoteOptions } from './option.ts';
import { PDF_FORMATS } from './pdf/entries.ts';
import { PROSE_FORMATS } from './prose-entries.ts';
import { formatByContent, refusalOf } from './unknown-files.ts';
import { XML_FORMATS } from './xml/entries.ts';

export const BUILT_IN_FORMATS: readonly FormatEntry[] = [
  ...PROSE_FORMATS,
  ...LOCALE_FORMATS,
  ...XML_FORMATS,
  ...OFFICE_FORMATS,
  ...CONTAINER_FORMATS,
  ...PDF_FORMATS,
];

/**
 * A file's format: by the name that the user gave, else by its extension, and by its content where several formats
 * share either or none has it. Undefined if that finds none, or if the file is `listed` and holds code or settings.
 */
export async function chooseFormat(
  input: Input,
  choice: FormatChoice = {},
  formats: readonly FormatEntry[] = BUILT_IN_FORMATS,
): Promise<FormatEntry | undefined> {
  if (choice.name !== undefined || choice.listed) return chooseAmong(formats, input, choice);
  const chosen = /\.blade\.php$/i.test(input.name) ? formatNamed('html', formats) : await chooseAmong(formats, input);
  if (chosen) return chosen;
  // An unreadable file is reported when it is read.
  const sample = await sampleOf(input, formats).catch(() => undefined);
  const name = sample && formatByContent(sample);
  const guess = name ? await chooseAmong(formats, input, { name }) : undefined;
  return sample && (await guess?.holdsMessages?.(sample)) === false ? undefined : guess;
}

/** As `chooseFormat`, but any other file is plain text. If it is plainly code or markup, reading it is refused. */
export async function chooseFormatOrText(
  input: Input,
  name?: string,
  formats: readonly FormatEntry[] = BUILT_IN_FORMATS,
): Promise<FormatEntry> {
  const chosen = await chooseFormat(input, { name }, formats);
  return chosen ?? (await sampleOf(input, formats).then(refusalOf, () => undefined)) ?? formatNamed('text', formats);
}

/** The format with a name, an extension or a MIME type. To read a file, use `chooseFormat`. */
export function formatNamed(name: string, formats: readonly FormatEntry[] = BUILT_IN_FORMATS): FormatEntry {
  const candidates = formatsNamed(name, formats);
  return candidates.find((format) => format.name === name.toLowerCase()) ?? (fallbackOf(candidates) as FormatEntry);
}

/** The format that a file's extension implies, if any. To read a file, use `chooseFormat`. */
export function formatOfFile(
  path: string,
  formats: readonly FormatEntry[] = BUILT_IN_FORMATS,
): FormatEntry | undefined {
  return fallbackOf(formatsOfFile(path, formats));
}

/** The options of all the formats together. */
export function optionSchemaOf(formats: readonly FormatEntry[] = BUILT_IN_FORMATS): OptionSchema {
  return Object.assign({}, PLACEHOLDER_OPTIONS, ...formats.map((format) => format.options));
}

/** The format options among checked flags or settings. */
export function formatOptionsOf(
  settings: Readonly<Record<string, unknown>>,
  formats: readonly FormatEntry[] = BUILT_IN_FORMATS,
): FormatOptions {
  return optionsOfSettings(optionSchemaOf(formats), settings);
}

/** Checks the format options of a remote caller, who may set all but those that name a file on this machine. */
export function remoteFormatOptions(given: Readonly<Record<string, unknown>> = {}): FormatOptions {
  return parseOptions(remoteOptions(optionSchemaOf()), given);
}
