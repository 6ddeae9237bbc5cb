import { posix } from 'node:path';
import { formatUri, parseUri } from '../../buckets/uri.ts';
import { shortHash } from '../../core/hash.ts';
import type { BatchSpec } from './spec.ts';

/** The last four columns of `index.csv`, in order. */
export const COLUMNS = ['translations', 'errors', 'glossaryTranslations', 'glossaryErrors'] as const;
export type Column = (typeof COLUMNS)[number];

/** A file's name is these two parts, with the language between them. */
export type OutputNames = Readonly<Record<Column, readonly [start: string, end: string]>>;

export interface Named {
  readonly uri: string;
  /** That of its translations, with the dot. */
  readonly extension: string;
}

// Most disks allow a name 255 bytes, and the language and the ending need theirs.
const MAX_STEM_BYTES = 180;

/** `gs://a/b/c.txt` is `a_b_c`. */
export function flatten(uri: string): string {
  const { bucket, key } = parseUri(uri);
  const stem = `${bucket}/${key.slice(0, key.length - posix.extname(key).length)}`.replace(/[/\\]/g, '_');
  if (Buffer.byteLength(stem) <= MAX_STEM_BYTES) return stem;
  const end = Buffer.from(stem)
    .subarray(-(MAX_STEM_BYTES - 30))
    .toString()
    .replace(/^\uFFFD+/, '');
  return `${shortHash(stem)}_${end}`;
}

function endingsOf(kind: BatchSpec['kind'], extension: string): Record<Column, string> {
  if (kind === 'text') {
    const errors = /^\.(?:tsv|html?)$/i.test(extension) ? extension : '.txt';
    return {
      translations: `translations${extension}`,
      errors: `errors${errors}`,
      glossaryTranslations: `glossary_translations${extension}`,
      glossaryErrors: `glossary_errors${errors}`,
    };
  }
  return {
    translations: `translation${extension}`,
    errors: 'errors.txt',
    glossaryTranslations: `glossary_translation${extension}`,
    // Google's name for these errors would be that of a text file's own translation.
    glossaryErrors: /^\.txt$/i.test(extension) ? 'glossary_errors.txt' : 'glossary_translation.txt',
  };
}

/** Google's documented names. Where two would be the same, even on a disk that ignores case, the later gets a number. */
export function nameOutputs(kind: BatchSpec['kind'], files: readonly Named[]): OutputNames[] {
  const drafts = files.map(({ uri, extension }) => ({ stem: flatten(uri), endings: endingsOf(kind, extension) }));
  const keyOf = (stem: string, ending: string): string => `${stem}/${ending}`.normalize().toLowerCase();
  const documented = new Set(
    drafts.flatMap(({ stem, endings }) => COLUMNS.map((column) => keyOf(stem, endings[column]))),
  );
  const taken = new Set<string>();

  function claim(stem: string, ending: string): readonly [string, string] {
    for (let number = 1; ; number++) {
      const start = number === 1 ? stem : `${stem}_${number}`;
      const key = keyOf(start, ending);
      if (taken.has(key) || (number > 1 && documented.has(key))) continue;
      taken.add(key);
      return [`${start}_`, `_${ending}`];
    }
  }

  // Translations choose first, since most files of errors are never written.
  const translations = drafts.map((draft) => ({
    ...draft,
    translations: claim(draft.stem, draft.endings.translations),
    glossaryTranslations: claim(draft.stem, draft.endings.glossaryTranslations),
  }));
  return translations.map(({ stem, endings, ...names }) => ({
    ...names,
    errors: claim(stem, endings.errors),
    glossaryErrors: claim(stem, endings.glossaryErrors),
  }));
}

export function outputUri(destination: string, [start, end]: OutputNames[Column], language: string): string {
  return `${destination}${start}${language.replaceAll('_', '-')}${end}`;
}

/** A destination, with the slash that makes it a folder. */
export function folderOf(prefix: string): string {
  const uri = formatUri(parseUri(prefix));
  return uri.endsWith('/') ? uri : `${uri}/`;
}
