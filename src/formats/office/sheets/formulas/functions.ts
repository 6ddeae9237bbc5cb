import type { Call, Expression } from './syntax.ts';

const names = (list: string): Set<string> => new Set(list.split(' '));

/** These read the letters of a text, or take it as a code or an address. */
export const SPELLERS = names(
  'LEFT LEFTB RIGHT RIGHTB MID MIDB LEN LENB FIND FINDB SEARCH SEARCHB SUBSTITUTE REPLACE REPLACEB CODE UNICODE ' +
    'VALUE NUMBERVALUE DATEVALUE TIMEVALUE TEXTBEFORE TEXTAFTER TEXTSPLIT REGEXTEST REGEXEXTRACT REGEXREPLACE ' +
    'INDIRECT ADDRESS CELL INFO CONVERT DATEDIF ARABIC DECIMAL HEX2DEC HEX2BIN HEX2OCT ENCODEURL WEBSERVICE ' +
    'FILTERXML IMAGE RTD CUBEVALUE CUBEMEMBER CUBESET EVALUATE',
);

const JOINERS = names('& CONCAT CONCATENATE TEXTJOIN REPT');

/** These give a text that is no cell's and no literal's, and so has no translation. */
export const MAKERS = names(
  'LEFT LEFTB RIGHT RIGHTB MID MIDB SUBSTITUTE REPLACE REPLACEB TEXTBEFORE TEXTAFTER TEXTSPLIT REGEXEXTRACT ' +
    'REGEXREPLACE TEXT CHAR UNICHAR ADDRESS CELL INFO ROMAN DEC2HEX BASE FORMULATEXT',
);

const always = (): boolean => true;
const first = (at: number): boolean => at === 0;
const afterFirst = (at: number): boolean => at > 0;

/** Which operands of a function can become its result. */
const RESULTS: Readonly<Record<string, (at: number, count: number) => boolean>> = {
  ...Object.fromEntries(
    [...names('( IFERROR IFNA UPPER LOWER PROPER TRIM CLEAN T VSTACK HSTACK')].map((name) => [name, always]),
  ),
  ...Object.fromEntries(
    [
      ...names(
        'INDEX OFFSET TRANSPOSE UNIQUE SORT SORTBY TAKE DROP CHOOSECOLS CHOOSEROWS TOCOL TOROW SINGLE ANCHORARRAY',
      ),
    ].map((name) => [name, first]),
  ),
  IF: afterFirst,
  CHOOSE: afterFirst,
  IFS: (at) => at % 2 === 1,
  SWITCH: (at, count) => at > 0 && (at % 2 === 0 || at === count - 1),
  FILTER: (at) => at !== 1,
  VLOOKUP: (at) => at === 1,
  HLOOKUP: (at) => at === 1,
  LOOKUP: (at, count) => at === count - 1,
  XLOOKUP: (at) => at === 2 || at === 3,
  HYPERLINK: (at) => at === 1,
};

export function resultsOf({ name, operands }: Call): Expression[] {
  const isResult = JOINERS.has(name) ? always : RESULTS[name];
  return isResult ? operands.filter((_, at) => isResult(at, operands.length)) : [];
}

export function isEmptyText(expression: Expression | undefined): boolean {
  return expression?.kind === 'literal' && expression.text === '';
}

/** Whether this call itself puts a new text together. */
export function makesText({ name, operands }: Call): boolean {
  return (
    MAKERS.has(name) || (JOINERS.has(name) && (name !== '&' || operands.filter((one) => !isEmptyText(one)).length > 1))
  );
}

/** Two operands that a call holds against each other. */
export interface Comparison {
  readonly key: Expression;
  readonly among: Expression;
  /** `like` allows wildcards, and `criterion` a leading operator too. `order` depends on the alphabet. */
  readonly by: 'equality' | 'like' | 'criterion' | 'order';
  /** The part of `among` that is searched, if not all of it. */
  readonly edge?: 'column' | 'row';
}

/** Where the pairs of a range and its criterion begin. */
const CRITERIA: Readonly<Record<string, number>> = {
  COUNTIF: 0,
  SUMIF: 0,
  AVERAGEIF: 0,
  COUNTIFS: 0,
  SUMIFS: 1,
  AVERAGEIFS: 1,
  MAXIFS: 1,
  MINIFS: 1,
};

export function comparisonsOf({ name, operands }: Call): Comparison[] {
  const pair = (keyAt: number, amongAt: number, by: Comparison['by'], edge?: Comparison['edge']): Comparison[] => {
    const [key, among] = [operands[keyAt], operands[amongAt]];
    return key && among ? [{ key, among, by, edge }] : [];
  };
  const says = (at: number, values: RegExp): boolean => {
    const option = operands[at];
    if (option?.kind === 'constant') return values.test(option.text);
    // An operand left empty counts as zero.
    return option?.kind === 'call' && /^(\(|FALSE)$/.test(option.name) && values.test('0');
  };
  const exactAt = (at: number): Comparison['by'] => (says(at, /^(0|FALSE)$/) ? 'like' : 'order');
  const modeAt = (at: number): Comparison['by'] =>
    !operands[at] || says(at, /^0$/) ? 'equality' : says(at, /^2$/) ? 'like' : 'order';
  const start = CRITERIA[name];
  if (start !== undefined)
    return operands.flatMap((_, at) => (at > start && (at - start) % 2 ? pair(at, at - 1, 'criterion') : []));
  switch (name) {
    case '=':
    case 'EXACT':
      return pair(0, 1, 'equality');
    case '<':
    case 'LOOKUP':
      return pair(0, 1, 'order');
    case 'VLOOKUP':
      return pair(0, 1, exactAt(3), 'column');
    case 'HLOOKUP':
      return pair(0, 1, exactAt(3), 'row');
    case 'MATCH':
      return pair(0, 1, exactAt(2));
    case 'XLOOKUP':
      return pair(0, 1, modeAt(4));
    case 'XMATCH':
      return pair(0, 1, modeAt(2));
    case 'SWITCH':
      return operands.flatMap((_, at) => (at % 2 && at < operands.length - 1 ? pair(at, 0, 'equality') : []));
    default:
      return [];
  }
}

/** These compare all that they are given, in ways that are not followed further. */
export const COMPARERS = names(
  'UNIQUE GROUPBY PIVOTBY GETPIVOTDATA DSUM DCOUNT DCOUNTA DAVERAGE DGET DMAX DMIN DPRODUCT DSTDEV DSTDEVP DVAR DVARP',
);

/** The search in `ISNUMBER(SEARCH("text", A1))`, which asks only whether the text is there. */
export function containmentOf({ name, operands: [inner] }: Call): Call | undefined {
  if (!/^IS(NUMBER|ERROR|ERR)$/.test(name) || inner?.kind !== 'call' || !/^(SEARCH|FIND)$/.test(inner.name))
    return undefined;
  const [needle] = inner.operands;
  return inner.operands.length === 2 && needle?.kind === 'literal' && !/[*?~]/.test(needle.text) ? inner : undefined;
}

/** The text in `LEN(A1)=0`, which asks only whether it is empty. */
export function emptinessOf({ name, operands: [length, zero] }: Call): Expression | undefined {
  const asksLength = (name === '=' || name === '<') && length?.kind === 'call' && length.name === 'LEN';
  return asksLength && zero?.kind === 'constant' && zero.text === '0' ? length.operands[0] : undefined;
}
