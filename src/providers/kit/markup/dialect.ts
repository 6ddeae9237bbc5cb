import type { Code, Term } from '../../../core/segment.ts';

/** How one service wants codes written. */
export interface Dialect {
  tag(code: Code): string;
  /** Default: the term's source, as text. */
  term?(term: Term, markup: boolean): string;
}

/** Inline elements, which no service takes for the end of a sentence. The name alone tells the first ids apart. */
export const PAIR_NAMES: readonly string[] = ['b', 'i', 'u', 's', 'em'];

/** For services that bill tags. A word needs content, or the sentence is translated as if it had a hole. */
export const HTML: Dialect = {
  tag({ kind, id }) {
    const name = PAIR_NAMES[id - 1];
    switch (kind) {
      case 'open':
        return name ? `<${name}>` : `<a id=${id}>`;
      case 'close':
        return `</${name ?? 'a'}>`;
      case 'word':
        return `<span translate="no">${id}</span>`;
      case 'mark':
        return `<img id=${id}>`;
      case 'break':
        return '<br>';
    }
  },
};

/** Well-formed XML: `<g1>…</g1>`, `<x2/>` for a word and `<m3/>` for a mark. */
export const XML: Dialect = {
  tag({ kind, id }) {
    switch (kind) {
      case 'open':
        return `<g${id}>`;
      case 'close':
        return `</g${id}>`;
      case 'word':
        return `<x${id}/>`;
      case 'mark':
        return `<m${id}/>`;
      case 'break':
        return '<br/>';
    }
  },
};
