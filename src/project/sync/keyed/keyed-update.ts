import { sum } from '../../../core/collections.ts';
import { InputError } from '../../../core/errors.ts';
import type { Document, ReadContext } from '../../../formats/format.ts';
import { checkHeapRoom } from '../../../formats/kit/heap-room.ts';
import { catalogueDocument, valuesOf } from '../../../formats/locale/document.ts';
import type { KeyedFormat, Values } from '../../../formats/locale/types.ts';
import { absolute } from '../../listing/output-pattern.ts';
import type { SourceFile } from '../../listing/source-file.ts';
import { fingerprint } from '../../lock/fingerprint.ts';
import { unreadableOutput } from '../refusals.ts';
import type { BlockedTarget, FileUpdate, MovedTexts, Target, UpdatePolicy } from '../update.ts';
import { type KeyedSource, KeyedTarget, type MovedValue } from './keyed-target.ts';

/** Reads a keyed file and its outputs, which are then updated key by key. */
export async function openKeyedUpdate(
  format: KeyedFormat,
  file: SourceFile,
  found: readonly Target[],
  context: ReadContext,
  policy: UpdatePolicy,
  moved: MovedTexts<MovedValue>,
): Promise<FileUpdate> {
  const catalogue = await format.open(file.input, context);
  checkHeapRoom(file.input.name, {
    texts: catalogue.entries.length,
    characters: sum(catalogue.entries, ({ source }) => source.length),
    languages: found.length,
    // What is replaced stays at hand, in case its successor fails.
    copies: context.force ? 2 : 1,
  });
  const source: KeyedSource = {
    catalogue,
    context,
    formatName: file.format.name,
    moved,
    fingerprints: new Map(),
    accepts: (target, key) => policy.accepts(file, target, key),
  };

  const targets = new Map<string, KeyedTarget>();
  const blocked: BlockedTarget[] = [];
  for (const each of found) {
    const target = await policy.withPredecessor(
      each,
      () => new Set(catalogue.entries.map((entry) => fingerprint(entry.source))),
    );
    const isInPlace = target.present !== undefined && absolute(target.path) === absolute(file.input.name);
    try {
      const output = target.earlier?.size ? await catalogue.readOutput(target.earlier, target.language) : undefined;
      targets.set(target.language, new KeyedTarget(source, target, output, isInPlace));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // It may hold a person's work, so it is replaced only when that is asked for.
      if (policy.force) targets.set(target.language, new KeyedTarget(source, target, undefined, isInPlace));
      else blocked.push({ target, error: unreadableOutput(error) });
    }
  }
  const earlierLanguage = found.flatMap(({ records }) => records).find(({ from }) => from)?.from;

  const read: FileUpdate['read'] = async (readContext, onWrite): Promise<Document> => {
    const targetOf = (language: string): KeyedTarget => targets.get(language) as KeyedTarget;
    const together = new Map<string, Map<string, Values<unknown>>>();
    for (const language of readContext.targets) targetOf(language).takeMovedTexts();
    return catalogueDocument(catalogue, readContext, {
      language: earlierLanguage,
      kept: (entry, language) => targetOf(language).kept(entry),
      previous: (entry, language) => targetOf(language).previous(entry),
      write(settled, { source: from, target: language }) {
        const update = targetOf(language);
        onWrite(language, { from, keys: update.recordsOf(settled) });
        if (catalogue.writeTogether) {
          // Languages that share a path are written in turn, so the last holds them all.
          const languages = new Map(together.get(update.target.path)).set(language, valuesOf(settled));
          together.set(update.target.path, languages);
          return catalogue.writeTogether(languages);
        }
        const fresh = catalogue.write(valuesOf(settled), language);
        return update.output?.revise?.(fresh, update.ownKeys) ?? fresh;
      },
    });
  };
  return {
    kind: 'keyed',
    from: file.from ?? catalogue.language ?? earlierLanguage,
    targets: [...targets.values()],
    blocked,
    read,
  };
}
