import { cached } from '../../core/collections.ts';
import { UsageError } from '../../core/errors.ts';
import { type Segment, sameContent, signature } from '../../core/segment.ts';
import { extract } from '../../engine/extract.ts';
import type { Warning } from '../../engine/report.ts';
import { phraseOf } from '../../engine/unit.ts';
import type { Input } from '../../formats/format.ts';
import { formatOptionsOf } from '../../formats/registry.ts';
import { type PhraseCorrection, storeCorrections, withdrawCorrections } from '../../memory/corrections.ts';
import type { SourceFile } from '../listing/source-file.ts';
import { isUri, statOf } from '../storage.ts';
import type { Workspace } from '../workspace.ts';
import { decisionsOf } from './decisions.ts';
import { extractFile, WrittenTranslations } from './file-segments.ts';
import { readHandoff } from './files.ts';
import type { ImportOptions, ImportReport } from './types.ts';

/** A file's segments, by their phrase. Undefined if the file cannot be read here. */
type CurrentSegments = ReadonlyMap<string, readonly Segment[]> | undefined;

/** Takes a translator's work on an export into the translation memory, from where the next run writes it. */
export async function importSegments(
  workspace: Workspace,
  input: Input,
  { scope }: ImportOptions,
): Promise<ImportReport> {
  const store = await workspace.store();
  if (!store) {
    const hint = { option: 'memory: false', text: 'Do without {option}.' };
    throw new UsageError('Corrections are kept in the translation memory, which is turned off.', { hint });
  }
  const { approved, withdrawn, refused, unchanged } = decisionsOf(await readHandoff(input), input.name);
  const hasFiles = !workspace.isWholeProject || Boolean(workspace.settings.values.files?.length);
  const files = hasFiles ? (await workspace.list()).files : [];
  const written = files.length > 0 ? await WrittenTranslations.of(workspace, files) : undefined;

  const current = new Map<string, Promise<CurrentSegments>>();
  const warnings: Warning[] = [];
  let outdated = 0;
  for (const correction of approved) {
    const { file, key: id, name, to: language, source, target } = correction;
    const segments = await cached(current, `${language} ${file}`, () => currentSegments(correction, files, workspace));
    const same = segments?.get(signature(source));
    if (segments && !same) {
      outdated++;
      const reason = 'Its source has changed since the export, so its translation is not applied. Export it again.';
      refused.push({ file, id, language, code: 'source-changed', reason });
    }
    const segment = same?.find((each) => (name === undefined ? id.startsWith(each.id) : each.key === name));
    const there = segment && written?.find(file, language, segment);
    if (there?.isByPerson && !sameContent(there.target, target)) {
      const message = `${there.output} has a person's own translation of it, which stays. To use the imported one, delete that.`;
      warnings.push({ file, id, language, code: 'kept-by-hand', message });
    }
  }
  // A translation of an older source is stored under that source, where it harms nothing and is not lost.
  await storeCorrections(store, approved, { scope });
  const removed = await withdrawCorrections(store, withdrawn);
  return { approved: approved.length - outdated, withdrawn: removed, unchanged, refused, warnings };
}

async function currentSegments(
  { file, from, to }: PhraseCorrection,
  files: readonly SourceFile[],
  workspace: Workspace,
): Promise<CurrentSegments> {
  const { formats, settings, storage } = workspace;
  const listed = files.find(({ input }) => input.name === file);
  // The name comes from the returned file, so nothing but a plain file on this machine is opened.
  const found = listed || isUri(file) || !statOf(file)?.isFile() ? undefined : await storage.find(file);
  const formatOptions = formatOptionsOf(settings.values, formats);
  const reading = listed
    ? extractFile(listed, workspace)
    : found && extract(found, { from, to, formats, formatOptions });
  const extracted = await reading?.catch(() => undefined);
  if (!extracted) return undefined;
  const byPhrase = new Map<string, Segment[]>();
  for (const { place: id, name: key, ...rest } of extracted.segments) {
    const segment = { ...rest, id, key };
    cached(byPhrase, signature(phraseOf(segment)?.content ?? []), () => []).push(segment);
  }
  return byPhrase;
}
