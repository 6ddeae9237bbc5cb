import type { Document, Format, ReadContext, TranslatorKind } from '../../../formats/format.ts';
import { documentsOf } from '../../../formats/kit/documents.ts';
import { WatchedTranslation } from '../../../formats/kit/watch-translation.ts';
import type { SourceFile } from '../../listing/source-file.ts';
import { INCOMPLETE, type OutputContents } from '../../lock/record.ts';
import { isPlaceholding } from '../heuristics.ts';
import { editedOutput, outputOfOlderLock } from '../refusals.ts';
import type { BlockedTarget, FileUpdate, Target, UpdatePolicy } from '../update.ts';
import { WholeTarget } from './whole-target.ts';

/** A target, with the fingerprint of its earlier output and the record that is true of that. */
export interface DocumentTarget extends Target {
  readonly written: string | undefined;
  readonly record: Target['records'][number] | undefined;
}

export interface WholeSource {
  readonly file: SourceFile;
  readonly format: Format;
  /** The fingerprint of the file. */
  readonly fingerprint: string;
  readonly policy: UpdatePolicy;
  readonly context: ReadContext;
  /** The fingerprint of the corrections that the translation memory has for it, if it has any. */
  correctionsIn(language: string): Promise<string | undefined>;
}

export function isEdited({ record, written }: DocumentTarget): boolean {
  return record?.written !== undefined && (record.edited === true || record.written !== written);
}

/** For a document that cannot be updated in part, such as a Word file. */
export async function openWholeUpdate(source: WholeSource, found: readonly DocumentTarget[]): Promise<FileUpdate> {
  const { file, format, fingerprint } = source;
  const targets: WholeTarget[] = [];
  const blocked: BlockedTarget[] = [];
  const corrections = new Map<string, string | undefined>();
  for (const target of found) {
    corrections.set(target.language, await source.correctionsIn(target.language));
    const outcome = judge(source, target, corrections.get(target.language));
    if (outcome instanceof Error) blocked.push({ target, error: outcome });
    else targets.push(new WholeTarget(target, outcome));
  }

  const read: FileUpdate['read'] = async function* (context, onWrite) {
    const incomplete = new Set<string>();
    for await (const document of documentsOf(format, file.input, context)) {
      yield watching(document, (language, from, translator, hasFailed) => {
        const isSound = !hasFailed && translator !== 'stopgap' && !(translator && isPlaceholding(translator, language));
        if (!isSound) incomplete.add(language);
        onWrite(language, {
          from,
          file: incomplete.has(language) ? INCOMPLETE : fingerprint,
          corrections: corrections.get(language),
        });
      });
    }
  };
  return { kind: 'whole', from: file.from, targets, blocked, read };
}

/** What the lock file is to say of an output that stays, nothing for one to translate, or why it is left alone. */
function judge(
  { file, fingerprint, policy, context }: WholeSource,
  target: DocumentTarget,
  corrections: string | undefined,
): OutputContents | Error | undefined {
  const { earlier, record, written } = target;
  if (!earlier?.size || policy.force) return undefined;
  const asPersons = { from: record?.from, file: fingerprint, written, edited: true };
  if (record && record.file !== fingerprint && policy.accepts(file, target))
    return { ...asPersons, edited: isEdited(target) || !record.written };
  if (!policy.keepsDocuments) return isEdited(target) ? editedOutput(target.path) : undefined;
  if (!record) {
    const message = `${target.path} is taken for a person's translation of it, since the lock file does not know it.`;
    context.warn(message, undefined, {
      code: 'output-adopted',
      hint: { option: 'force', text: '{option} replaces it.' },
    });
    return asPersons;
  }
  if (record.file !== fingerprint)
    return isEdited(target) ? editedOutput(earlier.name) : record.written ? undefined : outputOfOlderLock(earlier.name);
  if (isEdited(target) || !record.written) return asPersons;
  return corrections && corrections !== record.corrections ? undefined : record;
}

/** The document, telling after each write how its segments fared. */
function watching(
  document: Document,
  onWrite: (
    language: string,
    from: string | undefined,
    translator: TranslatorKind | undefined,
    hasFailed: boolean,
  ) => void,
): Document {
  return {
    segments: document.segments,
    language: document.language,
    pages: document.pages,
    holdsTranslations: document.holdsTranslations?.bind(document),
    close: document.close?.bind(document),
    write(translation) {
      const { source, target } = translation;
      const watched = new WatchedTranslation(translation, source);
      for (const segment of document.segments) if (segment.languages?.includes(target) !== false) watched.of(segment);
      onWrite(target, source, watched.translator, watched.hasFailed);
      return document.write(translation);
    },
  };
}
