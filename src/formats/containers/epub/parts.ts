import { isRightToLeft } from '../../../core/language.ts';
import type { Format } from '../../format.ts';
import type { Skeleton } from '../../kit/markup/skeleton.ts';
import type { AnnotatedFile } from '../../xml/annotated-file.ts';
import { valueSpan } from '../../xml/characters.ts';
import type { DomElement } from '../../xml/its/dom.ts';
import { XHTML_RULES } from '../../xml/vocabularies/xhtml.ts';
import { builtInRules, type Vocabulary } from '../../xml/vocabulary.ts';
import { declareLanguage, relabel, xmlFormat } from '../../xml/xml.ts';
import { afterSource } from './bilingual.ts';

const CHAPTER_RULES = builtInRules(XHTML_RULES);

const CONTENTS_RULES = builtInRules(`
  <translateRule translate="no" selector="/*"/>
  <translateRule translate="yes" selector="//*:docTitle | //*:navLabel | //*:navInfo"/>`);

const PACKAGE_RULES = builtInRules(
  `<translateRule translate="no" selector="/*"/>
  <translateRule translate="yes" selector="//dc:title | //dc:description | //*:guide/*:reference/@title"/>`,
  { dc: 'http://purl.org/dc/elements/1.1/' },
);

/** A bilingual book stays in its source language, and each translation in it is labelled. */
function partFormat(vocabulary: Vocabulary, bilingual: boolean, declare: Vocabulary['declare'] = () => {}): Format {
  return xmlFormat({ htmlEntities: true, ...vocabulary, ...(bilingual && { afterSource, declare }) });
}

export function chapterFormat(bilingual: boolean): Format {
  return partFormat({ rules: CHAPTER_RULES, declare: declareChapter }, bilingual);
}

/** The NCX, which is EPUB 2's table of contents. */
export function contentsFormat(bilingual: boolean): Format {
  return partFormat({ rules: CONTENTS_RULES }, bilingual);
}

/** The package document, which holds the book's title and language. */
export function packageFormat(bilingual: boolean): Format {
  return partFormat({ rules: PACKAGE_RULES, declare: declareBook }, bilingual, addLanguage);
}

function declareChapter(skeleton: Skeleton, file: AnnotatedFile): void {
  declareLanguage(skeleton, file);
  const { root } = file.document;
  for (const element of [root, ...file.document.elementsNamed('body')]) {
    setDirection(skeleton, element, 'dir', element === root);
  }
}

function declareBook(skeleton: Skeleton, file: AnnotatedFile): void {
  declareLanguage(skeleton, file);
  const { document } = file;
  const [language] = document.elementsNamed('language');
  const { innerStart: start = 0, innerEnd: end = 0 } = language?.xml ?? {};
  if (end > start) relabel(skeleton, { start, end });
  const isEpub3 = !document.root.xml.attributes.version?.startsWith('2');
  for (const spine of document.elementsNamed('spine'))
    setDirection(skeleton, spine, 'page-progression-direction', isEpub3);
}

function addLanguage(skeleton: Skeleton, { document }: AnnotatedFile): void {
  for (const { xml } of document.elementsNamed('language').slice(-1)) {
    const { name, start, end } = xml;
    const declarations = skeleton.slice({ start, end: xml.innerStart }).match(/\sxmlns\S*=(["']).*?\1/g) ?? [];
    skeleton.addRewrite({
      start,
      end,
      text: ({ target }) => `${skeleton.slice(xml)}<${name}${declarations.join('')}>${target}</${name}>`,
    });
  }
}

/** Left to right is the default, so the attribute is only added for a language that runs the other way. */
function setDirection(skeleton: Skeleton, element: DomElement, name: string, mayAdd: boolean): void {
  const attribute = element.attributes.find((each) => each.name === name);
  if (attribute && /^(?:ltr|rtl)$/.test(attribute.value)) {
    skeleton.addRewrite({
      ...valueSpan(skeleton.source, attribute),
      text: ({ target }) => (isRightToLeft(target) ? 'rtl' : 'ltr'),
    });
  } else if (!attribute && mayAdd) {
    const opening = { start: element.xml.start, end: element.xml.start + element.nodeName.length + 1 };
    skeleton.addRewrite({
      ...opening,
      text: ({ target }) => (isRightToLeft(target) ? `${skeleton.slice(opening)} ${name}="rtl"` : undefined),
    });
  }
}
