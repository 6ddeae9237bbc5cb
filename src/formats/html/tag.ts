import type { Span } from '../kit/markup/pieces.ts';

/** Its span is that of its value, inside any quotes. */
export interface Attribute extends Span {
  readonly value: string;
  /** Empty if the value has none. */
  readonly quote: string;
}

/** A tag of HTML or JSX. */
export interface Tag extends Span {
  readonly kind: 'start' | 'end' | 'empty';
  /** In lower case, except for a JSX component. */
  readonly name: string;
  /** Those that have a value, by their name in lower case. */
  readonly attributes: ReadonlyMap<string, Attribute>;
}

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

export const VOID = names('area base basefont br col embed frame hr img input keygen link meta param source track wbr');

/** No sentence runs across their tags. Any other element, a custom one too, may stand inside a sentence. */
export const BLOCK = names(
  'address article aside base blockquote body caption center col colgroup datalist dd desc details dialog dir div dl ' +
    'dt fieldset figcaption figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li ' +
    'link main menu meta nav noembed noframes noscript ol optgroup option p plaintext pre search section select ' +
    'summary table tbody td template text tfoot th thead title tr ul xmp',
);

/** What they hold is not prose. `xml` holds Outlook's settings, and documentation sites list paths in `FileTree`. */
export const VERBATIM = names(
  'code iframe kbd math noembed noframes plaintext pre rp rt samp script style svg textarea tt var xml xmp ' +
    'CodeBlock FileTree',
);

/** The parts of a drawing that are read. */
export const SVG_PROSE = names('desc text title');

/** They take no room in a sentence. */
export const UNSEEN = names('param rp rt script source style track wbr');

/** The open elements that a start tag ends, and those past which it does not look for them. */
export function impliedEnds(name: string): { ends: ReadonlySet<string>; within: ReadonlySet<string> }[] {
  const rule = IMPLIED_ENDS.get(name);
  return [...(BLOCK.has(name) && !IN_PARAGRAPH.has(name) ? [PARAGRAPH_END] : []), ...(rule ? [rule] : [])];
}

const IN_PARAGRAPH = names('base datalist desc link meta noscript optgroup option select template text title');
const PARAGRAPH_END = { ends: names('p'), within: names('button object table td template th') };
const IMPLIED_ENDS = new Map(
  (
    [
      ['li', 'li', 'menu ol table ul'],
      ['dd dt', 'dd dt', 'dl table'],
      ['td th', 'td th', 'table tr'],
      ['tr', 'tr', 'table'],
      ['tbody tfoot thead', 'tbody tfoot thead', 'table'],
      ['optgroup option', 'option', 'datalist select'],
      ['rp rt', 'rp rt', 'ruby'],
      ['a', 'a', 'table'],
      ['body', 'head', 'html'],
    ] as const
  ).flatMap(([starts, ends, within]) =>
    starts.split(' ').map((start) => [start, { ends: names(ends), within: names(within) }] as const),
  ),
);
