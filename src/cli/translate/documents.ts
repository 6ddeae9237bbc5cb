import { extname } from 'node:path';
import type { OptionValues } from 'commander';
import type { Buckets } from '../../buckets/buckets.ts';
import { UsageError } from '../../core/errors.ts';
import { parseTargets } from '../../engine/sources/source.ts';
import type { DocumentJob } from '../../engine/types.ts';
import { formatNamed, formatOfFile } from '../../formats/registry.ts';
import { formatOptionsOf } from '../format-flags.ts';
import type { Settings } from '../settings.ts';
import { type Found, findInputs, standardInput, textInput } from './inputs.ts';
import { type Claim, identityOf, OutputPattern, refuseCollisions } from './output-paths.ts';

/** A document, and where it goes in each language. */
export interface Listed extends Omit<DocumentJob, 'output'> {
  readonly to: readonly string[];
  readonly format: string | undefined;
  /** By language. Empty for standard output. */
  readonly paths: ReadonlyMap<string, string>;
}

export interface Request {
  readonly words: readonly string[];
  /** The flags as typed, which win over an entry of the project's `files` too. */
  readonly typed: OptionValues;
  readonly settings: Settings;
  readonly buckets: Buckets;
  warn(message: string): void;
}

/** Inputs that share their flags. */
interface Group {
  readonly found: readonly Found[];
  readonly flags: OptionValues;
}

/** Finds the inputs and their outputs, and refuses any clash between them before anything is read. */
export async function listDocuments(request: Request): Promise<Listed[]> {
  const groups = await groupsOf(request);
  const documents = groups.flatMap(documentsOf);
  const { report, glossary } = request.settings.flags;
  const files = groups.flatMap(({ found }) => found.filter(({ isInline }) => !isInline));
  const claims = documents.flatMap(claimsOf);
  await refuseCollisions(
    [
      ...files.map(({ input }) => input.name),
      ...request.settings.sources,
      ...(typeof glossary === 'string' ? [glossary] : []),
    ],
    report ? [...claims, { path: report, by: 'the report' }] : claims,
  );
  return documents;
}

function claimsOf({ input, format, paths }: Listed): Claim[] {
  const claims = Array.from(paths, ([language, path]) => ({ path, by: `${input.name} in ${language}` }));
  const { multilingual } = (format ? formatNamed(format) : formatOfFile(input.name)) ?? {};
  return multilingual ? [...new Map(claims.map((claim) => [claim.path, claim])).values()] : claims;
}

/** Whether the job is the files that the settings list. */
export function isProject({ words, typed, settings }: Request): boolean {
  return settings.files.length > 0 && !typed.file && !typed.output && words.length === 0;
}

async function groupsOf(request: Request): Promise<Group[]> {
  const { words, typed, settings } = request;
  const { flags, files } = settings;
  const project = isProject(request);
  if (!project) parseTargets(flags.to);
  if (typed.file) {
    if (words.length === 0) return [await groupOf(typed.file, flags, request)];
    throw new UsageError(
      `"${words[0]}" stands beside -f. Give each file its own -f, and put a glob in quotes, as in -f 'docs/*.md'.`,
    );
  }
  if (words.length > 0) return [{ found: [textInput(words)], flags: { ...flags, encoding: 'utf-8' } }];

  const piped = process.stdin.isTTY || (project && !typed.to) ? undefined : await standardInput();
  if (piped?.input.size) return [{ found: [piped], flags }];
  if (!project) throw new UsageError('There is nothing to translate. Give text, -f PATH or standard input.');
  const groups: Group[] = [];
  for (const entry of files) groups.push(await groupOf(entry.input, { ...flags, ...entry, ...typed }, request));
  return groups;
}

/** A file that is named twice is translated once. */
async function groupOf(patterns: readonly string[], flags: OptionValues, { buckets, warn }: Request): Promise<Group> {
  const unique = new Map<string, Found>();
  for (const pattern of patterns) {
    for (const file of await findInputs(pattern, { buckets, warn, format: flags.format })) {
      const key = `${await identityOf(file.input.name)}\0${file.path}`;
      if (!unique.has(key)) unique.set(key, file);
    }
  }
  const found = [...unique.values()];
  return { found: patternOf(flags)?.withoutEarlierOutputs(found) ?? found, flags };
}

function patternOf({ output, to }: OptionValues): OutputPattern | undefined {
  return output && output !== '-' ? new OutputPattern(output, parseTargets(to).length) : undefined;
}

function documentsOf({ found, flags }: Group): Listed[] {
  const to = parseTargets(flags.to);
  const pattern = patternOf(flags);
  return found.map(({ input, path }) => {
    const paths = new Map(pattern && to.map((language) => [language, pattern.pathOf(path, language)]));
    const format = flags.format ? formatNamed(flags.format) : formatOfFile(input.name);
    const [output = ''] = paths.values();
    const convertTo = format?.name === 'pdf' && extname(output).toLowerCase() === '.docx' ? 'docx' : undefined;
    const formatOptions = { ...formatOptionsOf(flags), convertTo };
    return { input, format: flags.format, from: flags.from, to, formatOptions, paths };
  });
}
