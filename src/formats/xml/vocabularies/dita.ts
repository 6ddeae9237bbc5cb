import { anyOf, builtInRules, TRANSLATE_ATTRIBUTE } from '../vocabulary.ts';
import { xmlFormat } from '../xml.ts';

const CODE = `apiname cmdname codeph delim filepath kwd markupname msgnum msgph numcharref oper option parameterentity
  parmname sep synph systemoutput textentity userinput var varname xmlatt xmlelement xmlnsname xmlpi`;
const PHRASES = `abbreviated-form b boolean cite em i keyword line-through menucascade overline ph q shortcut state strong
  sub sup term text tm tt u uicontrol wintitle xref`;
const LISTINGS = 'codeblock msgblock pre screen syntaxdiagram';
const BLOCKS = `desc div dl fig hazardstatement lines lq note object ol p parml section sectiondiv simpletable sl table title
  ul`;
const ASIDES = `data draft-comment equation-inline fn image index-see index-see-also index-sort-as indexterm required-cleanup`;
const METADATA = `author brand component copyrholder data draft-comment featnum foreign mathml platform prodname prognum
  publisher required-cleanup series source unknown`;

/** A specialised element names the standard ones that it comes from in its `class`. */
const derivedFrom = (...names: string[]): string =>
  `//@class[${names.map((name) => `contains(., '/${name} ')`).join(' or ')}]/..`;

export const dita = xmlFormat({
  rules: builtInRules(`
    <withinTextRule withinText="yes" selector="${derivedFrom('ph', 'keyword', 'term', 'xref')}"/>
    <withinTextRule withinText="no" selector="${derivedFrom('p', 'note', 'ul', 'ol', 'pre')}"/>
    <withinTextRule withinText="yes" selector="${anyOf(`${CODE} ${PHRASES}`)}"/>
    <withinTextRule withinText="no" selector="${anyOf(`${BLOCKS} ${LISTINGS}`)} | //keywords/*"/>
    <withinTextRule withinText="nested" selector="${anyOf(ASIDES)} | //xref/desc"/>
    <translateRule translate="no" selector="${derivedFrom('codeph', 'codeblock')}"/>
    <translateRule translate="no" selector="${anyOf(`${CODE} ${LISTINGS} ${METADATA}`)}"/>
    <translateRule translate="yes" selector="//@navtitle | //image/@alt | /map/@title"/>
    <preserveSpaceRule space="preserve" selector="${anyOf(`lines ${LISTINGS}`)}"/>
    ${TRANSLATE_ATTRIBUTE}`),
});
