import { anyOf, builtInRules, TRANSLATE_ATTRIBUTE } from '../vocabulary.ts';
import { xmlFormat } from '../xml.ts';

const CODE = `classname code command computeroutput constant database email envar errorcode errorname exceptionname filename
  function initializer interfacename keycode keycombo keysym literal markup methodname modifier option package parameter
  prompt property returnvalue sgmltag structfield structname symbol systemitem tag token type uri userinput varname`;
const NAMES = 'application firstname givenname keycap orgname othername personname productname productnumber surname';
const PHRASES = `abbrev accel acronym anchor citation citerefentry citetitle emphasis firstterm footnoteref foreignphrase
  guibutton guiicon guilabel guimenu guimenuitem guisubmenu link menuchoice olink optional phrase quote replaceable
  subscript superscript trademark ulink wordasword xref`;
const LISTINGS = 'classsynopsis cmdsynopsis funcsynopsis programlisting screen synopsis';
const BLOCKS = `address blockquote calloutlist caution equation example figure glosslist important informalequation
  informalexample informalfigure informaltable itemizedlist literallayout mediaobject note orderedlist para procedure
  screenshot segmentedlist sidebar simplelist table tip variablelist warning`;
const ASIDES = 'alt annotation footnote indexterm inlineequation inlinemediaobject remark';
const METADATA = `address author authorinitials biblioid citerefentry date editor foreignphrase holder isbn manvolnum math
  mathphrase othercredit pubdate publishername refentrytitle refmiscinfo refname releaseinfo remark revnumber year`;

/** DocBook 4, which has no namespace, and DocBook 5. */
export const docbook = xmlFormat({
  rules: builtInRules(`
    <withinTextRule withinText="yes" selector="${anyOf(`${CODE} ${NAMES} ${PHRASES}`)}"/>
    <withinTextRule withinText="no" selector="${anyOf(`${BLOCKS} ${LISTINGS}`)} | //*:info/*"/>
    <withinTextRule withinText="nested" selector="${anyOf(ASIDES)}"/>
    <translateRule translate="no" selector="${anyOf(`${CODE} ${NAMES} ${LISTINGS} ${METADATA}`)}"/>
    <translateRule translate="no" selector="//*:literallayout[@class = 'monospaced']"/>
    <translateRule translate="yes" selector="//@xreflabel | //*:lineannotation"/>
    <preserveSpaceRule space="preserve" selector="${anyOf(`address literallayout ${LISTINGS}`)}"/>
    ${TRANSLATE_ATTRIBUTE}`),
});
