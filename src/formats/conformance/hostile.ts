import { findPlaceholders } from '../kit/placeholders.ts';
import type { Translate } from './round-trip.ts';

/** Texts that mean something in some format's syntax. */
export const HOSTILE_TEXTS: readonly string[] = [
  `"double" 'single' <b>tag</b> &amp; & *star* | pipe: colon\nline\n\nblank\r\nend\\`,
  '# hash',
  '- dash',
  '1. one',
  '> quote',
  '=SUM(A1)',
  '@at ?ask %s',
  '``` fence `tick',
  '[link](x) ![image](y) [ref]: z',
  '_under_ **bold** ~~gone~~ $x$',
  '{brace} {{twice}} } {',
  '--> ]]> <!-- </script>',
  'a, b; c\td = e #f',
  '注意：「好」。',
  'true',
  '---',
];

/** Puts `text` in place of each stretch of words. Codes, placeholders and edge spaces stay, as the engine keeps them. */
export const replacing =
  (text: string): Translate =>
  (content, segment) =>
    content.map((inline) => {
      if (typeof inline !== 'string') return inline;
      const replace = (words: string): string =>
        /\p{L}/u.test(words) ? words.replace(/\S(?:.*\S)?/s, () => text) : words;
      let result = '';
      let at = 0;
      for (const { start, end } of findPlaceholders(inline, segment?.syntaxes)) {
        result += replace(inline.slice(at, start)) + inline.slice(start, end);
        at = end;
      }
      return result + replace(inline.slice(at));
    });
