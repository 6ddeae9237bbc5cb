import { cached } from '../core/collections.ts';
import { InputError, UsageError } from '../core/errors.ts';
import { parseLanguage } from '../core/language.ts';
import { type Content, isCode, type Segment, sameContent } from '../core/segment.ts';
import type { Input } from '../formats/format.ts';
import { type ExtractOptions, keyedDocuments } from './extract.ts';
import type { Warning } from './report.ts';
import { parseSource, parseTargets } from './sources/source.ts';
import type { SegmentTranslation } from './types.ts';
import { phraseOf } from './unit.ts';

/** With `source`, a translation is used only if the segment still has that content. */
export type MergedTranslation = Pick<SegmentTranslation, 'key' | 'language' | 'target'> &
  Partial<Pick<SegmentTranslation, 'source'>>;

export interface MergeOptions extends ExtractOptions {
  /** The languages to write. Default: all of `to`. */
  readonly only?: string | readonly string[];
}

export interface MergeResult {
  /** The translated file, by canonical tag. */
  readonly outputs: Readonly<Record<string, Uint8Array>>;
  /** Among them, each translation that was not used. */
  readonly warnings: readonly Warning[];
}

/**
 * Reads a file again, and writes translations of its segments into it. A segment with no translation is left as a
 * failed one would be. It rejects with an `InputError` if a translation's codes differ from its segment's.
 */
export async function merge(
  input: Input,
  translations: Iterable<MergedTranslation>,
  options: MergeOptions,
): Promise<MergeResult> {
  const file = input.name;
  const written = new Map(parseTargets(options.only ?? options.to).map((language) => [language, [] as Uint8Array[]]));
  const byLanguage = groupByLanguage(translations, parseTargets(options.to));
  const warnings: Warning[] = [];
  const used = new Set<MergedTranslation>();

  for await (const { document, keys } of keyedDocuments(input, options)) {
    for (const [language, chunks] of written) {
      const targets = new Map<Segment, Content | undefined>();
      for (const [segment, key] of keys) {
        const translation = byLanguage.get(language)?.get(key);
        if (!translation?.target || !sameContent(translation.source ?? segment.content, segment.content)) continue;
        if (!hasSameCodes(segment.content, translation.target)) {
          const reason = `the ${language} translation of ${segment.id} lacks one of its codes, repeats one, or nests them wrongly. Give it each code once.`;
          throw new InputError({ file }, reason, { code: 'damaged-codes' });
        }
        used.add(translation);
        targets.set(segment, translation.target);
      }
      const bytes = await document.write({
        source: options.from === undefined ? document.language : parseSource(options.from),
        target: language,
        of: (segment) => targets.get(segment) ?? ownTranslation(segment, language),
        warn: (message, id, details) =>
          warnings.push({ file, id, language, code: 'format-warning', ...details, message }),
      });
      chunks.push(bytes);
    }
  }

  for (const language of written.keys()) {
    for (const translation of byLanguage.get(language)?.values() ?? []) {
      if (!translation.target || used.has(translation)) continue;
      const message = 'Its source has changed or is gone, so its translation was not used. Extract the file again.';
      warnings.push({ file, id: translation.key, language, code: 'source-changed', message });
    }
  }
  const outputs = Array.from(written, ([language, chunks]) => [language, Buffer.concat(chunks)] as const);
  return { outputs: Object.fromEntries(outputs), warnings };
}

function groupByLanguage(
  translations: Iterable<MergedTranslation>,
  targets: readonly string[],
): Map<string, Map<string, MergedTranslation>> {
  const groups = new Map(targets.map((language) => [language, new Map<string, MergedTranslation>()]));
  const tags = new Map<string, string>();
  for (const translation of translations) {
    const { key, language } = translation;
    const group = groups.get(cached(tags, language, () => parseLanguage(language)));
    if (!group)
      throw new UsageError(`The translation of "${key}" is into ${language}, which is not a target language.`);
    group.set(key, translation);
  }
  return groups;
}

/** A segment without words is its own translation. */
function ownTranslation(segment: Segment, language: string): Content | undefined {
  const isWanted = segment.languages?.includes(language) ?? true;
  return isWanted && !phraseOf(segment) ? segment.content : undefined;
}

/** Whether each of the source's codes stands once in the target, and its spans nest properly. */
function hasSameCodes(source: Content, target: Content): boolean {
  const names = (content: Content): string =>
    content
      .filter(isCode)
      .map(({ kind, id }) => `${kind} ${id}`)
      .sort()
      .join();
  const open: number[] = [];
  for (const code of target.filter(isCode)) {
    if (code.kind === 'open') open.push(code.id);
    else if (code.kind === 'close' && open.pop() !== code.id) return false;
  }
  return names(source) === names(target);
}
