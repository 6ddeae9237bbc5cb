import type { Diagnostic } from '../../core/diagnostics.ts';
import { InputError, UsageError } from '../../core/errors.ts';
import { closestLanguage } from '../../core/language.ts';
import { columnsOf, type GlossaryEntry, isLanguageColumn, SOURCE, TARGET, type Termbase } from '../entry.ts';
import { joinSections } from '../join-sections.ts';
import { writeTbx, writeTmx } from './exchange.ts';
import { writeDelimited, writeWorkbook } from './table.ts';
import { fitsSections, writeYamlConcepts, writeYamlSections } from './yaml.ts';

type Extra = 'pos' | 'description' | 'synonyms';

interface Form {
  readonly holds: readonly Extra[];
  /** The sides whose languages it must state. */
  readonly names: readonly string[];
  /** The first of the `columns` is the source. */
  write(entries: readonly GlossaryEntry[], columns: readonly string[]): string | Uint8Array;
}

const TABLE = { holds: ['pos', 'description'], names: [] } as const;
const YAML: Form = { holds: [], names: [TARGET], write: writeYamlSections };
const YAML_CONCEPTS: Form = { holds: ['description'], names: [SOURCE, TARGET], write: writeYamlConcepts };
const FORMS = new Map<string, Form>([
  ['csv', { ...TABLE, write: (entries, columns) => writeDelimited(entries, columns, ',') }],
  ['tsv', { ...TABLE, write: (entries, columns) => writeDelimited(entries, columns, '\t') }],
  ['xlsx', { ...TABLE, write: writeWorkbook }],
  ['tmx', { holds: ['description'], names: [SOURCE, TARGET], write: writeTmx }],
  ['tbx', { holds: ['pos', 'description', 'synonyms'], names: [SOURCE, TARGET], write: writeTbx }],
  ['yaml', YAML],
  ['yml', YAML],
]);

export interface Conversion {
  readonly bytes: Uint8Array;
  /** What the form could not hold. */
  readonly warnings: readonly Diagnostic[];
}

/** Writes a termbase in the form that an extension names. `from` is its source language, by default its first. */
export function convertTermbase(termbase: Termbase, extension: string, from?: string): Conversion {
  return write(termbase, formNamed(extension), extension, from);
}

/** As `convertTermbase`, but YAML becomes a list of concepts where yaku's sections would lose something. */
export function exportTermbase(termbase: Termbase, extension: string, from: string): Uint8Array {
  const form = formNamed(extension);
  const needsConcepts = form === YAML && !fitsSections(termbase.entries, from);
  return write(termbase, needsConcepts ? YAML_CONCEPTS : form, extension, from).bytes;
}

function formNamed(extension: string): Form {
  const form = FORMS.get(extension.toLowerCase());
  if (form) return form;
  throw new UsageError(`A glossary has no form "${extension}". Use one of: ${[...FORMS.keys()].join(', ')}.`);
}

function write(termbase: Termbase, form: Form, extension: string, from: string | undefined): Conversion {
  const source = sourceColumn(termbase, from);
  const whole = joinSections(termbase.entries).map((entry) => withSourceFirst(entry, source));
  const columns = [...new Set([source, ...(termbase.languages ?? []), ...columnsOf(whole)])];
  const unnamed = form.names.filter((side) => columns.includes(side));
  if (unnamed.length > 0) {
    const reason = `it does not name its ${unnamed.join(' and ')} language, as ${extension.toUpperCase()} must.`;
    const hint = columns.includes(TARGET)
      ? { option: 'glossaryLanguages', text: 'Set {option} to its languages, such as en,es.' }
      : { option: 'from', text: 'Give it with {option}.' };
    throw new InputError({ file: termbase.name }, reason, { code: 'glossary-ambiguous-language', hint });
  }

  const entries = form.holds.includes('synonyms') ? whole : whole.flatMap((entry) => spellOutSynonyms(entry, source));
  const written = form.write(entries, columns);
  const lost = {
    'parts of speech': !form.holds.includes('pos') && entries.some(({ pos }) => pos),
    descriptions: !form.holds.includes('description') && entries.some(({ description }) => description),
    [`synonyms in languages other than ${source}`]:
      entries !== whole && whole.some(({ synonyms = {} }) => Object.keys(synonyms).some((tag) => tag !== source)),
    [`entries with no term in ${source}`]: form === YAML && entries.some(({ terms }) => !terms[source]),
  };
  return {
    bytes: typeof written === 'string' ? Buffer.from(written) : written,
    warnings: Object.keys(lost)
      .filter((what) => lost[what])
      .map((what) => ({
        code: 'glossary-detail-lost',
        message: `${extension.toUpperCase()} cannot hold the ${what}, so they are left out.`,
      })),
  };
}

function sourceColumn({ name, entries, source, languages: declared = [] }: Termbase, from: string | undefined): string {
  const columns = columnsOf(entries);
  const wanted = from ?? source;
  if (columns.includes(SOURCE)) return wanted ?? SOURCE;
  const languages = [...new Set([...declared, ...columns.filter(isLanguageColumn)])];
  const found = wanted && closestLanguage(wanted, languages);
  if (found || !from) return found || (languages[0] ?? SOURCE);
  throw new InputError({ file: name }, `it has no terms in ${from}.`, {
    code: 'glossary-no-terms',
    hint: { option: 'from', text: `Set {option} to one of: ${languages.join(', ')}.` },
  });
}

function withSourceFirst(entry: GlossaryEntry, source: string): GlossaryEntry {
  const { [SOURCE]: unnamed, ...terms } = entry.terms;
  const term = terms[source] ?? unnamed;
  return term ? { ...entry, terms: { [source]: term, ...terms } } : entry;
}

function spellOutSynonyms(entry: GlossaryEntry, source: string): GlossaryEntry[] {
  const others = (entry.synonyms?.[source] ?? []).map((term) => ({
    ...entry,
    terms: { ...entry.terms, [source]: term },
  }));
  return [entry, ...others];
}
