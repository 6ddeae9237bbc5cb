import { posix } from 'node:path';
import { formatCount } from '../../core/numbers.ts';
import type { Format, FormatEntry, Input } from '../format.ts';
import { chooseAmong } from '../kit/choose.ts';
import type { ArchiveEntry } from '../kit/zip/archive.ts';
import { openPackage, type ZipPackage } from '../kit/zip/package.ts';
import { type ArchiveMember, archiveDocuments } from './archive.ts';

/** Hidden files, the leavings of macOS and Office, and the files of package managers. */
const NEVER_CONTENT =
  /(?:^|\/)(?:\.[^./]|__MACOSX\/|~\$|node_modules\/|package(?:-lock)?\.json$|wordferry\.(?:yaml|lock)$)/;
const SYMBOLIC_LINK = 0o12;
const MOST_NAMED = 8;

/** A zip archive is translated as a folder is. */
export const zipFormat: Format = {
  async *read(input, context) {
    const opened = await openPackage(input, 'a zip archive');
    const { archive } = opened;
    const members: ArchiveMember[] = [];
    const copied: string[] = [];
    for await (const [name, entry] of formatsOf(archive, context.formats ?? [])) {
      const renamed = entry?.outputExtension && name.replace(/[^.]*$/, entry.outputExtension);
      if (!entry || (renamed && archive.find(renamed))) copied.push(name);
      else members.push({ label: name, renamed, input: archive.input(name), format: await entry.load() });
    }
    if (copied.length > 0) {
      const kinds = [...new Set(copied.map((name) => posix.extname(name) || posix.basename(name)))].slice(
        0,
        MOST_NAMED,
      );
      const files = copied.length === 1 ? '1 file in it is' : `${formatCount(copied.length)} files in it are`;
      context.warn(`${files} copied without translation (${kinds.join(', ')}).`, undefined, {
        code: 'left-untranslated',
      });
    }
    // The pages in an archive may link to each other's headings.
    const options = { ...context.options, headingAnchors: context.options.headingAnchors ?? 'all' };
    yield* archiveDocuments(opened, members, { ...context, options });
  },
};

/** Whether an archive holds any file that would be translated. One that cannot be opened is left to report that. */
export async function holdsDocuments(input: Input, formats: readonly FormatEntry[]): Promise<boolean> {
  const opened = await openPackage(input, 'a zip archive').catch(() => undefined);
  if (!opened) return true;
  for await (const [, entry] of formatsOf(opened.archive, formats)) if (entry) return true;
  return false;
}

/** An archive in an archive is copied, which bounds the nesting. */
async function* formatsOf(
  archive: ZipPackage,
  formats: readonly FormatEntry[],
): AsyncGenerator<[name: string, format: FormatEntry | undefined]> {
  const inner = formats.filter(({ name }) => name !== 'zip');
  for (const { name } of archive.entries.filter(mayBeContent)) {
    yield [name, await chooseAmong(inner, archive.input(name), { listed: true })];
  }
}

function mayBeContent({ name, attributes, size }: ArchiveEntry): boolean {
  return size > 0 && attributes >>> 28 !== SYMBOLIC_LINK && !NEVER_CONTENT.test(name);
}
