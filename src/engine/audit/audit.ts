import { InputError } from '../../core/errors.ts';
import { isTerm, type Term } from '../../core/segment.ts';
import type { Input, ReadContext } from '../../formats/format.ts';
import { Phrase } from '../../formats/kit/phrase/phrase.ts';
import type { Glossary, GlossaryFigures } from '../../glossary/glossary.ts';
import { readPairs } from './pairs.ts';

export interface AuditOptions {
  readonly glossary: Glossary;
  /** Canonical tags. */
  readonly from?: string;
  readonly to: string;
  readonly format?: string;
}

export interface Violation {
  readonly id: string;
  /** As the source has it. */
  readonly term: string;
  readonly expected: string;
  readonly translation: string;
}

export interface Audit {
  /** The file that holds the translations. */
  readonly file: string;
  readonly texts: number;
  /** The terms that were looked for in them. */
  readonly terms: number;
  readonly violations: readonly Violation[];
  readonly glossary: GlossaryFigures;
  readonly warnings: readonly string[];
}

/** Finds the places where an existing translation lacks a term that its source calls for. */
export async function auditTranslation(
  source: Input,
  translation: Input | undefined,
  options: AuditOptions,
): Promise<Audit> {
  const { glossary, from, to, format } = options;
  const warnings: string[] = [];
  const context: ReadContext = {
    source: from,
    targets: [to],
    options: {},
    warn: (message) => warnings.push(`${source.name}: ${message}`),
    progress() {},
  };
  const file = (translation ?? source).name;
  const { language, pairs } = await readPairs(source, translation, context, format);
  if (pairs.length === 0)
    throw new InputError({ file }, `it holds no translations into ${to}. Check the file and --to.`);
  const use = glossary.use([to], (message) => warnings.push(message));
  const matcher = await use.matcher(from ?? language, to);
  if (!matcher)
    throw new InputError({ file }, `the glossary has no terms for its language, ${to}. Check --from and --to.`);

  const violations: Violation[] = [];
  let terms = 0;
  for (const { id, sources, translation: text } of pairs) {
    const found = sources.flatMap((content) => matcher.mark(new Phrase(content).content).filter(isTerm));
    const wanted = sources.length > 1 ? distinct(found) : found;
    terms += wanted.length;
    for (const { source: term, target: expected } of matcher.missing(wanted, text)) {
      violations.push({ id, term, expected, translation: text.slice(0, 200) });
    }
  }
  return { file, texts: pairs.length, terms, violations, glossary: use.figures(), warnings };
}

function distinct(terms: readonly Term[]): Term[] {
  return [...new Map(terms.map((term) => [term.target, term])).values()];
}
