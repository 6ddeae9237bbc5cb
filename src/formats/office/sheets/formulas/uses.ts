import type { Formula } from './book.ts';
import type { Demands, Search } from './demands.ts';
import {
  COMPARERS,
  type Comparison,
  comparisonsOf,
  containmentOf,
  emptinessOf,
  isEmptyText,
  makesText,
  resultsOf,
  SPELLERS,
} from './functions.ts';
import type { Nature } from './nature.ts';
import { type Call, type Expression, partsOfCriterion } from './syntax.ts';

/** Each search is followed through the workbook by itself. Past this many, their texts are kept instead. */
const MAX_SEARCHES = 100;

/**
 * What becomes of a value, if it is text: it is `ignored` or taken as a code, `shown`, `compared` whole, `spelled`
 * out letter by letter, or searched.
 */
export type Use = 'ignored' | 'shown' | 'compared' | 'spelled' | Search;

/** One use of an operand. `line` narrows a range to one of its columns or rows, counted from zero. */
export interface OperandUse {
  readonly operand: Expression;
  readonly use: Use;
  readonly line?: { readonly edge: 'column' | 'row'; readonly offset: number };
}

/** Knows what each of Excel's functions does with its operands. */
export class Uses {
  readonly #nature: Nature;
  readonly #demands: Demands;

  constructor(nature: Nature, demands: Demands) {
    this.#nature = nature;
    this.#demands = demands;
  }

  /** `use` is what becomes of the call's own result. */
  within(call: Call, use: Use, from: Formula): OperandUse[] {
    const { name, operands } = call;
    const all = (each: Use): OperandUse[] => operands.map((operand) => ({ operand, use: each }));
    const tested = emptinessOf(call);
    if (tested) return [{ operand: tested, use: 'ignored' }];
    const containment = containmentOf(call);
    if (containment) return this.#containment(containment, from);
    if (SPELLERS.has(name)) return operands.map((operand) => this.#asCode(operand));
    if (name === 'TEXT') return operands.map((operand, at) => (at ? this.#asCode(operand) : { operand, use }));
    if (name === 'LET' || name === 'LAMBDA') {
      // Variables are not followed, so every value gets the strictest use that any could have.
      return all(use === 'spelled' || operands.some(spellsOrMakes) ? 'spelled' : 'compared');
    }
    const onward = makesText(call) && use !== 'shown' && use !== 'ignored' ? 'spelled' : use;
    const usages: OperandUse[] = [
      ...comparisonsOf(call).flatMap((comparison) => this.#compare(comparison, from)),
      ...resultsOf(call).map((operand) => ({ operand, use: onward, line: resultLine(call) })),
      ...(COMPARERS.has(name) ? all('compared') : []),
      ...(name === 'HYPERLINK' && operands[0] ? [this.#asCode(operands[0])] : []),
    ];
    const used = new Set(usages.map(({ operand }) => operand));
    return [...usages, ...all('ignored').filter(({ operand }) => !used.has(operand))];
  }

  /** A literal here stays as it is, which is no reason to leave a cell with the same word untranslated. */
  #asCode(operand: Expression): OperandUse {
    if (operand.kind !== 'literal') return { operand, use: 'spelled' };
    this.#demands.addresses.add(operand.text);
    return { operand, use: 'ignored' };
  }

  #compare({ key, among, by, edge }: Comparison, from: Formula): OperandUse[] {
    const both = (use: Use, amongUse = use): OperandUse[] => [
      { operand: key, use },
      { operand: among, use: amongUse, line: edge && { edge, offset: 0 } },
    ];
    const nature = this.#nature;
    // In `"<>"&A1`, the sign says how to compare and the rest says with what.
    const [sign, ...rest] = by === 'criterion' && key.kind === 'call' && key.name === '&' ? key.operands : [];
    if (sign?.kind === 'literal' && /^[<>=]+$/.test(sign.text) && rest.length === 1) {
      return this.#compare(
        { key: rest[0] as Expression, among, by: /^(<>|=)$/.test(sign.text) ? 'like' : 'order' },
        from,
      );
    }
    if (by === 'order') return nature.mayBeText(key, from) && nature.mayBeText(among, from) ? both('spelled') : [];
    if ([key, among].some((side) => side.kind === 'constant' || isEmptyText(side))) return [];
    if (nature.isMade(key, from) || nature.isMade(among, from)) return both('spelled');
    if (by === 'equality' || key.kind !== 'literal') return both('compared');
    const [before, text, after] = partsOfCriterion(key.text);
    if (!/\p{L}/u.test(text) && !text.includes('?')) return [];
    if (/^[<>]|[*?~]/.test(text)) return both('spelled');
    if (!before.endsWith('*') && !after) return both('compared');
    return both(
      'compared',
      this.#search(text, before.endsWith('*') ? (after ? 'includes' : 'endsWith') : 'startsWith', from),
    );
  }

  #containment({ name, operands: [needle, haystack] }: Call, from: Formula): OperandUse[] {
    if (needle?.kind !== 'literal' || !haystack) return [];
    const isMade = this.#nature.isMade(haystack, from);
    return [
      { operand: needle, use: isMade ? 'spelled' : 'compared' },
      { operand: haystack, use: isMade ? 'spelled' : this.#search(needle.text, 'includes', from, name === 'FIND') },
    ];
  }

  #search(needle: string, how: 'includes' | 'startsWith' | 'endsWith', from: Formula, matchesCase = false): Use {
    const { searches } = this.#demands;
    const key = `${how} ${matchesCase} ${needle}`;
    if (!searches.has(key) && searches.size < MAX_SEARCHES) {
      const seen = (text: string): string => (matchesCase ? text : text.toLowerCase());
      searches.set(key, { needle, texts: new Set(), finds: (text, part) => seen(text)[how](seen(part)) });
    }
    if (!searches.has(key)) this.#demands.keep(needle, from.id);
    return searches.get(key) ?? 'spelled';
  }
}

function resultLine({ name, operands: [, , index] }: Call): OperandUse['line'] {
  const edge = ({ VLOOKUP: 'column', HLOOKUP: 'row' } as const)[name];
  return edge && index?.kind === 'constant' ? { edge, offset: Number(index.text) - 1 } : undefined;
}

function spellsOrMakes(expression: Expression): boolean {
  if (expression.kind !== 'call') return false;
  return SPELLERS.has(expression.name) || makesText(expression) || expression.operands.some(spellsOrMakes);
}
