import { posix } from 'node:path';
import { parseLanguage } from '../../core/language.ts';
import { formatCount } from '../../core/numbers.ts';
import type { Warning } from '../../engine/report.ts';
import { parseTargets } from '../../engine/sources/source.ts';
import type { FormatEntry, Input } from '../../formats/format.ts';
import { chooseFormat, chooseFormatOrText, formatOfFile, formatOptionsOf } from '../../formats/registry.ts';
import type { Config, FileEntry } from '../config/schema.ts';
import type { Settings } from '../config/settings.ts';
import type { Storage } from '../storage.ts';
import type { DiskPaths } from './disk-paths.ts';
import { type FoundInput, findInputs, nothingAt } from './inputs.ts';
import { conversionFor } from './output-faults.ts';
import { OutputPattern } from './output-pattern.ts';
import type { SkippedFile, SourceFile } from './source-file.ts';

const NOT_CONTENT = /(?:^|\/)(?:\.|node_modules\/|wordferry\.(?:yaml|lock)|package(?:-lock)?\.json$|~\$)/;
const MOST_NAMED = 8;
const NAME_ONE = {
  option: 'file',
  text: 'Name one with {option} to translate it.',
  otherwise: 'Name one to translate it.',
};

/** Inputs that share their settings: an entry of `files`, or what a caller names in their place. */
export interface Selection extends Omit<FileEntry, 'input' | 'output'> {
  /** Paths, globs and URIs, or inputs that are no files. */
  readonly input: readonly (string | Input)[];
  readonly output?: string;
}

export interface Listing {
  readonly files: SourceFile[];
  /** The folders that were searched for inputs, and had some. */
  readonly folders: string[];
  readonly skipped: SkippedFile[];
  readonly warnings: Warning[];
}

export interface ListingContext {
  readonly settings: Settings;
  readonly formats: readonly FormatEntry[];
  readonly storage: Storage;
  readonly disk: DiskPaths;
  /** The inputs are those of the config file, whose folders hold a site's pictures and downloads too. */
  readonly isProject: boolean;
}

interface Candidate extends FoundInput {
  readonly format: FormatEntry;
}

/** Finds the inputs, their formats and the paths of their outputs. */
export async function listSourceFiles(selections: readonly Selection[], context: ListingContext): Promise<Listing> {
  const listing: Listing = { files: [], folders: [], skipped: [], warnings: [] };
  for (const selection of selections) await addSelection(selection, context, listing);
  return listing;
}

async function addSelection(selection: Selection, context: ListingContext, listing: Listing): Promise<void> {
  const { input: _, output, exclude, ...own } = selection;
  const { values, overrides } = context.settings;
  const settings: Config = { ...values, ...own, ...overrides };
  const to = parseTargets(settings.to);
  const from = settings.from && settings.from.toLowerCase() !== 'auto' ? parseLanguage(settings.from) : undefined;
  const pattern = output === undefined ? undefined : new OutputPattern(output, to.length);
  const options = formatOptionsOf(settings, context.formats);

  const candidates = await candidatesOf(selection, settings.format, context, listing);
  const languages = [...new Set([...to, ...((own.to ?? values.to) ? parseTargets(own.to ?? values.to) : [])])];
  pattern?.learnNames(new Map(languages.map((tag) => [tag, values.languages?.[tag]?.name])), candidates);
  const earlierOutputs = pattern?.earlierOutputs(candidates);

  for (const candidate of candidates) {
    const { input, format, how } = candidate;
    if (earlierOutputs?.has(candidate)) {
      listing.skipped.push({ file: input.name, reason: 'output' });
      continue;
    }
    const { outputExtension } = format;
    const path = outputExtension ? candidate.path.replace(/(?:\.\w+)?$/, `.${outputExtension}`) : candidate.path;
    const outputs = new Map(pattern && to.map((language) => [language, pattern.pathOf(path, language)]));
    const [first] = outputs.values();
    const convertTo = first && conversionFor(input.name, format, first, context.formats);
    listing.files.push({
      input,
      isInline: how === 'inline',
      format,
      formatOptions: convertTo ? { ...options, convertTo } : options,
      from,
      to,
      outputs,
      settings,
      provider: overrides.provider ? undefined : own.provider,
    });
  }
}

/** A file that is named twice is translated once. */
async function candidatesOf(
  { input: patterns, exclude = [] }: Selection,
  formatName: string | undefined,
  context: ListingContext,
  listing: Listing,
): Promise<Candidate[]> {
  const { storage, disk, formats } = context;
  const unique = new Map<unknown, Candidate>();
  const withFormat = async (found: FoundInput): Promise<Candidate> => ({
    ...found,
    format: await chooseFormatOrText(found.input, formatName, formats),
  });
  for (const pattern of patterns) {
    if (typeof pattern !== 'string') {
      unique.set(pattern, await withFormat({ input: pattern, path: inlinePath(pattern), how: 'inline' }));
      continue;
    }
    const found = await findInputs(pattern, storage, exclude);
    const [first] = found;
    if (first?.how === 'folder' || first?.how === 'glob')
      listing.folders.push(first.input.name.slice(0, -first.path.length));
    const wanted = found[0]?.how === 'folder' ? await contentOf(pattern, found, formatName, context, listing) : found;
    for (const each of wanted.length > 0 ? wanted : [nothingAt(pattern)]) {
      const key = patterns.length > 1 ? `${await disk.identityOf(each.input.name)}\0${each.path}` : each.path;
      if (!unique.has(key)) unique.set(key, await withFormat(each));
    }
  }
  return [...unique.values()];
}

function inlinePath({ name }: Input): string {
  return posix.extname(name) ? posix.basename(name) : `${name.split(' ').at(-1)}.txt`;
}

/** A folder holds images and code too, which must not be read as plain text. */
async function contentOf(
  folder: string,
  all: readonly FoundInput[],
  formatName: string | undefined,
  { formats, isProject }: ListingContext,
  { skipped, warnings }: Listing,
): Promise<FoundInput[]> {
  const [content, others, code]: [FoundInput[], FoundInput[], FoundInput[]] = [[], [], []];
  for (const found of all) {
    if (NOT_CONTENT.test(found.path)) {
      skipped.push({ file: found.input.name, reason: 'not-content' });
      continue;
    }
    const isDownload = isProject && !formatName && /\.zip$/i.test(found.path);
    const format = isDownload ? undefined : await chooseFormat(found.input, { listed: !formatName }, formats);
    const fits = format && (!formatName || format === (await chooseFormat(found.input, { name: formatName }, formats)));
    const isCode = !format && !isDownload && formatOfFile(found.path, formats)?.holdsMessages;
    (fits ? content : isCode ? code : others).push(found);
  }
  // A format that is named, and that no extension implies, is meant for all the files.
  if (formatName && content.length === 0) return others;
  for (const { input } of others) skipped.push({ file: input.name, reason: 'other-format' });
  if (others.length > 0 && !isProject) warnings.push(otherFormatsWarning(folder, others));
  for (const { input } of code) skipped.push({ file: input.name, reason: 'no-messages' });
  if (code.length > 0) warnings.push(noMessagesWarning(folder, code));
  return content;
}

function noMessagesWarning(folder: string, files: readonly FoundInput[]): Warning {
  const names = files.slice(0, MOST_NAMED).map(({ path }) => path);
  const more = files.length > names.length ? `, and ${formatCount(files.length - names.length)} more` : '';
  return {
    code: 'files-skipped',
    message: `${folder}: left out as code, settings or other files without messages: ${names.join(', ')}${more}.`,
    hint: NAME_ONE,
  };
}

function otherFormatsWarning(folder: string, others: readonly FoundInput[]): Warning {
  const kinds = new Set(others.map(({ path }) => posix.extname(path) || posix.basename(path)));
  const named = [...kinds].slice(0, MOST_NAMED).join(', ');
  const count = others.length === 1 ? '1 file' : `${formatCount(others.length)} files`;
  return {
    code: 'files-skipped',
    message: `${folder}: ${count} of other formats left out (${named}).`,
    hint: NAME_ONE,
  };
}
