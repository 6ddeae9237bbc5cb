import { InputError } from '../../core/errors.ts';
import { parseLanguage } from '../../core/language.ts';
import { isTerm, type Term } from '../../core/segment.ts';
import type { FormatEntry, Input, ReadContext } from '../../formats/format.ts';
import { BUILT_IN_FORMATS } from '../../formats/registry.ts';
import type { Glossary, GlossaryFigures } from '../../glossary/glossary.ts';
import { readPairs } from './pairs.ts';

export interface AuditOptions {
  readonly glossary: Glossary;
  /** The source's language. Default: the one that the file declares. */
  readonly from?: string;
  /** The translation's language. */
  readonly to: string;
  /** The format of both files. Default: by the source's extension and content. */
  readonly format?: string;
  /** Formats of your own, which win over the built-in ones. */
  readonly formats?: readonly FormatEntry[];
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

/**
 * Finds the places where an existing translation lacks a term that its source calls for. A bilingual file, such as
 * XLIFF or TMX, needs no `translation` beside it.
 */
export async function auditTranslation(
  source: Input,
  translation: Input | undefined,
  options: AuditOptions,
): Promise<Audit> {
  const { glossary, format, formats = [] } = options;
  const [from, to] = [options.from && parseLanguage(options.from), parseLanguage(options.to)];
  const warnings: string[] = [];
  const context: ReadContext = {
    source: from,
    targets: [to],
    options: {},
    formats: [...formats, ...BUILT_IN_FORMATS],
    warn: (message) => warnings.push(`${source.name}: ${message}`),
    progress() {},
  };
  const file = (translation ?? source).name;
  const { language, pairs } = await readPairs(source, translation, context, format);
  if (pairs.length === 0)
    throw new InputError({ file }, `it holds no translations into ${to}.`, {
      code: 'no-translations',
      hint: { option: 'to', text: 'Check the file and {option}.' },
    });
  const use = glossary.use([to], (message) => warnings.push(message));
  const matcher = await use.matcher(from ?? language, to);
  if (!matcher)
    throw new InputError({ file }, `the glossary has no terms for its language, ${to}.`, {
      code: 'no-terms',
      hint: { option: 'from', text: 'Check the target language and {option}.' },
    });

  const violations: Violation[] = [];
  let terms = 0;
  for (const { id, sources, translation: text } of pairs) {
    const found = sources.flatMap((content) => matcher.mark(content).filter(isTerm));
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
