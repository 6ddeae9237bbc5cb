import { InputError } from '../core/errors.ts';
import { baseLanguage, closestLanguage, sameLanguage } from '../core/language.ts';
import { columnsOf, isLanguageColumn, SOURCE, TARGET, type Termbase } from './entry.ts';

/** The columns of a termbase that serve a pair of languages. Of each side's, an earlier one wins. */
export interface Direction {
  readonly from: readonly string[];
  readonly to: readonly string[];
}

const columnCache = new WeakMap<Termbase, readonly string[]>();

export function columnsIn(termbase: Termbase): readonly string[] {
  const columns = columnCache.get(termbase) ?? columnsOf(termbase.entries);
  columnCache.set(termbase, columns);
  return columns;
}

/** Undefined if the termbase has no terms for the pair. `targets` are all that the job translates into. */
export function directionOf(
  termbase: Termbase,
  source: string | undefined,
  target: string,
  targets: readonly string[],
): Direction | undefined {
  const columns = columnsIn(termbase);
  const languages = columns.filter(isLanguageColumn);
  const own = source && closestLanguage(source, languages);
  const closest = closestLanguage(
    target,
    languages.filter((tag) => tag !== own && !(termbase.oneWay && tag === termbase.source)),
  );
  // A blank under pt-BR may be filled from pt, but not from pt-PT.
  const general = languages.filter((tag) => tag === baseLanguage(target) && tag !== own && sameLanguage(tag, target));
  const to = closest ? [...new Set([closest, ...general])] : [];
  if (columns.includes(TARGET)) {
    checkSoleTarget(termbase, source, targets);
    to.push(TARGET);
  }
  if (to.length === 0) return undefined;

  const others = languages.filter((tag) => !to.includes(tag) && (!termbase.oneWay || tag === termbase.source));
  const language = source ?? (columns.includes(SOURCE) ? undefined : soleSource(termbase, others, targets));
  const from = others.filter((tag) => language && sameLanguage(tag, language));
  from.sort((a, b) => Number(b === own) - Number(a === own));
  if (columns.includes(SOURCE)) from.push(SOURCE);
  return from.length > 0 ? { from, to } : undefined;
}

function checkSoleTarget({ name, entries }: Termbase, source: string | undefined, targets: readonly string[]): void {
  const [first, ...rest] = targets.filter((target) => !source || !sameLanguage(source, target));
  if (!first || rest.every((target) => sameLanguage(target, first))) return;
  // Names that stay as they are serve every language.
  if (entries.every(({ terms }) => terms[TARGET] === undefined || terms[TARGET] === terms[SOURCE])) return;
  throw new InputError(
    { file: name },
    `it does not say which language its translations are in, and the job has several (${targets.join(', ')}).`,
    {
      code: 'glossary-ambiguous-language',
      hint: {
        option: 'glossaryLanguages',
        text: `Name its columns in a first row, or set {option} to ${source ?? 'en'},${first}.`,
        otherwise: 'Name its columns in a first row.',
      },
    },
  );
}

function soleSource(termbase: Termbase, others: readonly string[], targets: readonly string[]): string | undefined {
  if (termbase.source) return termbase.source;
  const untargeted = others.filter((tag) => !targets.some((target) => sameLanguage(tag, target)));
  const [first, ...rest] = untargeted.length > 0 ? untargeted : others;
  if (!first || rest.every((tag) => sameLanguage(tag, first))) return first;
  throw new InputError(
    { file: termbase.name },
    `it has terms in ${others.join(', ')}, and the language of the text is not known.`,
    { code: 'glossary-ambiguous-language', hint: { option: 'from', text: 'Give it with {option}.' } },
  );
}
