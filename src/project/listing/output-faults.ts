import { extname } from 'node:path';
import { UsageError } from '../../core/errors.ts';
import type { FormatEntry } from '../../formats/format.ts';
import { formatOfFile } from '../../formats/registry.ts';
import type { DiskPaths } from './disk-paths.ts';
import type { SourceFile } from './source-file.ts';

const COLLISION = { code: 'output-collision' };
/** Formats whose files are also files of the other. */
const ALIKE = [
  ['text', 'markdown'],
  ['markdown', 'mdx'],
];

/** Refuses two outputs on one path, and an output on a file that the job reads. */
export async function refuseCollisions(
  files: readonly SourceFile[],
  others: { readonly read: readonly string[]; readonly written: Readonly<Record<string, string>> },
  disk: DiskPaths,
): Promise<void> {
  const readers = new Map<string, SourceFile | undefined>();
  for (const path of others.read) readers.set(await disk.identityOf(path), undefined);
  for (const file of files) if (!file.isInline) readers.set(await disk.identityOf(file.input.name), file);

  const writers = new Map<string, { readonly file?: SourceFile; readonly what: string }>();
  async function claim(path: string, what: string, file?: SourceFile): Promise<void> {
    if (path === '/dev/null') return;
    const identity = await disk.identityOf(path);
    const holdsAllLanguages = file?.format.multilingual === true;
    if (readers.has(identity) && !(holdsAllLanguages && readers.get(identity) === file)) {
      throw new UsageError(`${path} is an input, and ${what} would overwrite it. Choose another path.`, COLLISION);
    }
    const earlier = writers.get(identity);
    if (earlier && !(holdsAllLanguages && earlier.file === file)) {
      const advice = "Put {lang} and {path} in the output's path.";
      throw new UsageError(`${earlier.what} and ${what} would both be written to ${path}. ${advice}`, COLLISION);
    }
    writers.set(identity, { file, what });
  }
  for (const file of files) {
    for (const [language, path] of file.outputs) await claim(path, `${file.input.name} in ${language}`, file);
  }
  for (const [what, path] of Object.entries(others.written)) await claim(path, what);
}

/** The format that an output's extension asks for, if the input's own converts to it. Refuses any other format. */
export function conversionFor(
  input: string,
  format: FormatEntry,
  output: string,
  formats: readonly FormatEntry[],
): string | undefined {
  const extension = extensionOf(output);
  if (format.name === 'pdf' && extension === 'docx') return extension;
  const written = format.outputExtension ? [format.outputExtension] : [...format.extensions, extensionOf(input)];
  const named = formatOfFile(output, formats);
  if (!named || written.includes(extension)) return undefined;
  const isText = named.name === 'text' && format.options?.encoding !== undefined;
  if (isText || ALIKE.some((pair) => pair.includes(named.name) && pair.includes(format.name))) return undefined;
  const hint = { option: 'format', text: `If the input is ${named.name} too, say so with {option}.` };
  throw new UsageError(
    `${input} is read as ${format.name}, which cannot be converted to the ${named.name} that ${output} names. End the output in .${written[0]}.`,
    { code: 'no-conversion', hint },
  );
}

function extensionOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}
