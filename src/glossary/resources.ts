import type { Diagnostic } from '../core/diagnostics.ts';
import { InputError } from '../core/errors.ts';
import { closestLanguage, parseLanguage } from '../core/language.ts';
import type { Input } from '../formats/format.ts';
import { columnsIn, directionOf } from './direction.ts';
import { type GlossaryEntry, isLanguageColumn, SOURCE, type Termbase, warningsOf } from './entry.ts';
import { joinSections } from './join-sections.ts';
import { readTermbase } from './read/read-termbase.ts';

/** What a stored glossary declares about its file. */
export interface Declaration {
  /** A `pair` translates from its first language to its second; a `set` between any two. */
  readonly kind: 'pair' | 'set';
  readonly languages: readonly string[];
}

export interface DeclaredEntries {
  /** Their terms are by the canonical tags of the declared languages, and no others. */
  readonly entries: Pick<GlossaryEntry, 'terms' | 'description'>[];
  readonly warnings: readonly Diagnostic[];
}

/** Reads a file as the glossary that was declared. A file with no terms in those languages is refused. */
export async function readDeclaredEntries(input: Input, declaration: Declaration): Promise<DeclaredEntries> {
  const languages = [...new Set(declaration.languages.map(parseLanguage))];
  const isPair = declaration.kind === 'pair';
  const termbase = await readTermbase(input, { languages: isPair || languages.length === 2 ? languages : [] });
  const entries = isPair ? pairEntries(termbase, languages) : setEntries(termbase, languages);
  return { entries: nonEmpty(entries, termbase, languages), warnings: warningsOf(termbase) };
}

/** Reads sentences and their translations from TSV, CSV, TMX or a workbook. */
export async function readSentencePairs(
  input: Input,
  sourceLanguage: string,
  targetLanguage: string,
): Promise<{ source: string; target: string }[]> {
  const [from, to] = [parseLanguage(sourceLanguage), parseLanguage(targetLanguage)];
  const termbase = await readTermbase(input, { languages: [from, to], sentences: true });
  const entries = nonEmpty(pairEntries(termbase, [from, to]), termbase, [from, to]);
  return entries.map(({ terms }) => ({ source: terms[from] ?? '', target: terms[to] ?? '' }));
}

function pairEntries(termbase: Termbase, [source = '', target = '']: readonly string[]): DeclaredEntries['entries'] {
  const { from = [], to = [] } = directionOf(termbase, source, target, [target]) ?? {};
  return termbase.entries.flatMap(({ terms, synonyms, description }) => {
    const [column, translation] = [from.find((tag) => terms[tag]), to.map((tag) => terms[tag]).find(Boolean)];
    if (!column || !translation) return [];
    return [terms[column] ?? '', ...(synonyms?.[column] ?? [])].map((term) => ({
      terms: { [source]: term, [target]: translation },
      ...(description && { description }),
    }));
  });
}

function setEntries(termbase: Termbase, languages: readonly string[]): DeclaredEntries['entries'] {
  const offered = columnsIn(termbase).filter(isLanguageColumn);
  const columns = new Map(
    languages.map((language) => {
      const free = offered.filter((tag) => tag === language || !languages.includes(tag));
      return [language, closestLanguage(language, free) ?? ''];
    }),
  );
  const lacking = languages.filter((language) => !columns.get(language));
  const hasSections =
    offered.length > 0 && termbase.entries.every(({ terms }) => SOURCE in terms && Object.keys(terms).length === 2);
  if (hasSections && lacking.length > 0) columns.set(languageOfSource(termbase, lacking), SOURCE);
  return joinSections(termbase.entries).flatMap(({ terms, description }) => {
    const found = [...columns].flatMap(([language, column]) => (terms[column] ? [[language, terms[column]]] : []));
    return found.length < 2 ? [] : { terms: Object.fromEntries(found), ...(description && { description }) };
  });
}

/** Which of a set's languages the file's source terms are in, among those that it has no column for. */
function languageOfSource({ name, source }: Termbase, lacking: readonly string[]): string {
  const [sole] = lacking.length === 1 ? lacking : [];
  const language = source ? closestLanguage(source, lacking) : sole;
  if (language) return language;
  const reason =
    "its source terms are in none of the glossary's languages, or it does not say in which. " +
    'Name their language in its header, or in YAML with a first line such as "# source: en".';
  throw new InputError({ file: name }, reason, { code: 'glossary-ambiguous-language' });
}

function nonEmpty<Entry>(entries: Entry[], termbase: Termbase, languages: readonly string[]): Entry[] {
  if (entries.length > 0) return entries;
  const held = columnsIn(termbase).filter(isLanguageColumn);
  const advice = held.length > 0 ? `Its languages are ${held.join(', ')}` : 'Check that it names its languages';
  throw new InputError({ file: termbase.name }, `it has no entries in ${languages.join(', ')}. ${advice}.`, {
    code: 'glossary-no-terms',
  });
}
