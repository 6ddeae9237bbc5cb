import { extname } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { parseLanguage, tryLanguage } from '../../core/language.ts';
import type { Input } from '../../formats/format.ts';
import { readText } from '../../formats/kit/decode.ts';
import { MESSAGE_SYNTAXES } from '../../formats/kit/placeholders.ts';
import { declaredXmlEncoding } from '../../formats/kit/xml.ts';
import { parsePo } from '../../formats/locale/po/syntax.ts';
import { isLanguageColumn, SOURCE, TARGET } from '../../glossary/entry.ts';
import { readTermbase } from '../../glossary/read/read-termbase.ts';
import { approvedEntry, type Correction } from '../../memory/approve.ts';
import { type ImportResult, importTmx } from '../../memory/tmx-import.ts';
import { openDefaultStore, type StoreOptions } from '../../store/default-store.ts';
import { type MemoryEntry, remember } from '../../store/memory.ts';
import type { Store } from '../../store/store.ts';
import { parseReference } from './reference.ts';
import { readXliff } from './xliff-reader.ts';

/** Languages that a file does not name itself. */
export interface BilingualOptions {
  readonly from?: string;
  readonly to?: string;
  /** The tenant whose translation memory takes the translations, on a server. */
  readonly project?: string;
}

/** A text and its translation, or why the pair is left out. */
type Pair = { readonly place: string } & (
  | (Partial<Pick<Correction, 'to'>> & Omit<Correction, 'to'>)
  | { readonly skipped: string }
);

const READERS: Readonly<Record<string, (input: Input, options: BilingualOptions) => Promise<Pair[]>>> = {
  xlf: xliffPairs,
  xliff: xliffPairs,
  sdlxliff: xliffPairs,
  mqxliff: xliffPairs,
  po: poPairs,
  csv: tablePairs,
  tsv: tablePairs,
  txt: tablePairs,
  xlsx: tablePairs,
};

/** As `importTranslations`, on an open store. Only TMX can mark a translation as a machine's. */
export async function importBilingual(store: Store, input: Input, given: BilingualOptions): Promise<ImportResult> {
  const [from, to] = [given.from, given.to].map((tag) => tag && parseLanguage(tag));
  const { project } = given;
  const read = READERS[extname(input.name).slice(1).toLowerCase()];
  if (!read) return importTmx(store, input, { source: from, project });

  const entries: MemoryEntry[] = [];
  const skipped: string[] = [];
  for (const pair of await read(input, { from, to })) {
    const syntaxes = read === poPairs ? MESSAGE_SYNTAXES : undefined;
    const entry =
      'skipped' in pair
        ? pair.skipped
        : approvedEntry(
            { ...pair, from: pair.from ?? from, to: pair.to ?? to ?? refuseUnnamed(input), project },
            syntaxes,
          );
    if (typeof entry === 'string') skipped.push(`${pair.place}: ${entry}.`);
    else entries.push(entry);
  }
  if (entries.length === 0) {
    const reason = skipped[0] ? `none of its translations can be used (${skipped[0]})` : 'it holds no translations.';
    throw new InputError({ file: input.name }, reason, { code: 'no-translations' });
  }
  await remember(store, entries);
  return { imported: entries.length, machine: 0, skipped };
}

function refuseUnnamed({ name }: Input): never {
  throw new InputError({ file: name }, 'it does not say what language its translations are in.', {
    code: 'no-target-language',
    hint: { option: 'to', text: 'Name it with {option}.' },
  });
}

async function xliffPairs(input: Input): Promise<Pair[]> {
  const { text } = await readText(input, { declared: declaredXmlEncoding });
  return readXliff(text, input.name).flatMap(
    ({ name, reference, from, to, source, target, mark, fault }): Pair | [] => {
      const place = `unit ${name}`;
      const ours = parseReference(reference);
      if (target.length === 0) return [];
      if (fault) return { place, skipped: fault };
      const isDraft = ours ? mark !== 'approved' && ours.hasTarget(target) : mark === 'draft';
      if (isDraft) return { place, skipped: 'nobody has approved it' };
      return { place, from, to: to || undefined, source, target, key: ours?.isKeyed ? name : undefined };
    },
  );
}

async function poPairs(input: Input): Promise<Pair[]> {
  const { text } = await readText(input, {
    declared: (head) => /charset=([\w-]+)\\n/.exec(head.replace('CHARSET', ''))?.[1],
  });
  const { header, entries } = parsePo(text, input.name);
  const field = (name: string): string =>
    new RegExp(`^${name}:(.*)$`, 'mi').exec(header?.strings[0] ?? '')?.[1]?.trim() ?? '';
  const languages = { from: tryLanguage(field('X-Source-Language')), to: tryLanguage(field('Language')) };
  return entries.flatMap(({ id = '', plural, context: key, strings, comments }): Pair[] => {
    const place = `"${id.slice(0, 40)}"`;
    if (!strings.some(Boolean)) return [];
    if (comments.some((comment) => /^#,.*\bfuzzy\b/.test(comment))) return [{ place, skipped: 'it is fuzzy' }];
    const sources = plural === undefined ? [id] : [id, plural];
    if (strings.length !== sources.length)
      return [{ place, skipped: 'its plural forms do not pair up with the source' }];
    return sources.map((source, at) => ({ place, ...languages, source, target: strings[at] ?? '', key }));
  });
}

/** The first column holds the sources, unless `from` names another. */
async function tablePairs(input: Input, { from, to }: BilingualOptions): Promise<Pair[]> {
  const { entries, warnings = [] } = await readTermbase(input, {
    sentences: true,
    writtenIn: [from ?? [], to ?? []].flat(),
  });
  const columns = [...new Set(entries.flatMap(({ terms }) => Object.keys(terms)))];
  const sourceColumn = columns.find((column) => column === SOURCE || column === from) ?? columns[0] ?? SOURCE;
  const pairs = entries.flatMap(({ terms, place = '' }) =>
    Object.entries(terms).flatMap(([column, target]): Pair | [] => {
      const source = terms[sourceColumn];
      if (!source || column === sourceColumn) return [];
      return {
        place,
        from: isLanguageColumn(sourceColumn) ? sourceColumn : undefined,
        to: column === TARGET ? undefined : column,
        source,
        target,
      };
    }),
  );
  const ignored = warnings.map((warning) =>
    (typeof warning === 'string' ? warning : warning.message).replace(/\.$/, ''),
  );
  return [...pairs, ...ignored.map((skipped) => ({ place: 'the table', skipped }))];
}

/** Adds the translations of a TMX, XLIFF or PO file, or of a table, to the translation memory. */
export async function importTranslations(
  input: Input,
  options: BilingualOptions & StoreOptions = {},
): Promise<ImportResult> {
  const store = await openDefaultStore(options);
  return importBilingual(store, input, options).finally(() => store.close());
}
