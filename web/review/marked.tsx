import type { ComponentChildren, JSX } from 'preact';
import { wholeWordPattern } from '../../src/server/jobs/text-search.ts';
import type { Content } from '../lib/api.ts';
import { attributesOf, directionOf, formattingOf, isCode, keyOf, type Labels, placeholderOf } from './codes.ts';

interface MarkedProps {
  readonly content: Content;
  readonly language: string | undefined;
  readonly labels: Labels;
  readonly terms?: readonly string[];
  readonly kind?: string;
}

/** A paragraph with its formatting, its placeholders as chips, and its glossary terms highlighted. */
export function Marked({ content, language, labels, terms = [], kind }: MarkedProps): JSX.Element {
  const formatting = formattingOf(content, labels);
  return (
    <p class={kind} lang={language} dir={directionOf(language)}>
      {content.map((inline, at) =>
        isCode(inline) ? (
          <span key={keyOf(inline)} {...attributesOf(inline, labels)}>
            {placeholderOf(inline, labels)}
          </span>
        ) : (
          <span key={at} class={formatting[at] || undefined}>
            {withTerms(inline, terms)}
          </span>
        ),
      )}
    </p>
  );
}

function withTerms(text: string, terms: readonly string[]): ComponentChildren {
  if (terms.length === 0) return text;
  const longestFirst = terms.toSorted((a, b) => b.length - a.length);
  const pattern = new RegExp(`(${longestFirst.map(wholeWordPattern).join('|')})`, 'u');
  return text.split(pattern).map((piece, at) => (at % 2 ? <mark key={at}>{piece}</mark> : piece));
}
