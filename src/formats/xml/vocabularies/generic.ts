import type { Format } from '../../format.ts';
import { readAnnotated } from '../annotated-file.ts';
import { anyOf, builtInRules, TRANSLATE_ATTRIBUTE } from '../vocabulary.ts';
import { proseOf } from '../xml.ts';

const NOT_PROSE = `code email encoding file filename guid href id identifier isbn key lang language locale password path pre
  pubDate regex script sku sql style token uri url username uuid version`;

const defaultRules = builtInRules(`
  <translateRule translate="no" selector="${anyOf(NOT_PROSE)}"/>
  <translateRule translate="yes" selector="//@alt | //@caption | //@description | //@label | //@title | //@tooltip"/>
  ${TRANSLATE_ATTRIBUTE}`);

/** One word that is a truth value, or is spelled as identifiers are: `max_size`, `com.example.App`, `EUR`, `a1b2`. */
function isData(text: string): boolean {
  return (
    !/\s/.test(text) &&
    /^(?:true|false|null|[A-Z]+)$|[A-Za-z\d][._/:\\][A-Za-z\d]|[a-z][A-Z]|\d[A-Za-z]|[A-Za-z]\d/.test(text)
  );
}

/** XML of any vocabulary: by the user's rules or its own, and else by a guess. */
export const genericXml: Format = {
  async read(input, context) {
    const file = await readAnnotated(input, context, { defaultRules });
    if (!file.hasOwnRules) {
      const hint = {
        option: 'xmlRules',
        text: 'To choose, name a file of ITS rules with {option}.',
        otherwise: 'To choose, put ITS rules in it.',
      };
      const message = `there are no rules for <${file.document.root.nodeName}>, so all text that looks like prose is translated.`;
      context.warn(message, undefined, { code: 'guessed-xml-rules', hint });
    }
    return proseOf(file, input, file.hasOwnRules ? {} : { isData });
  },
};
