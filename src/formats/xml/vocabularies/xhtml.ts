import { BLOCK, VERBATIM } from '../../html/tag.ts';
import { anyOf, TRANSLATE_ATTRIBUTE } from '../vocabulary.ts';

export const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';

const PHRASES = `a abbr acronym b bdi bdo big br cite code data del dfn em font i img ins kbd mark math q ruby s samp small
  span strike strong sub sup time tt u var wbr`;

/** The rules for XHTML, which EPUB's chapters and SVG's foreign objects are written in. */
export const XHTML_RULES = `
  <withinTextRule withinText="yes" selector="${anyOf(PHRASES)}"/>
  <withinTextRule withinText="no" selector="${anyOf([...BLOCK].join(' '))}"/>
  <withinTextRule withinText="nested" selector="${anyOf('rp rt script style')}"/>
  <translateRule translate="no" selector="${anyOf([...VERBATIM].filter((name) => name !== 'svg').join(' '))}"/>
  <translateRule translate="yes" selector="//@alt | //@aria-label | //*:body//@title | //*:table/@summary"/>
  <translateRule translate="no" selector="//@class[tokenize(.) = 'notranslate']/.."/>
  ${TRANSLATE_ATTRIBUTE}`;
