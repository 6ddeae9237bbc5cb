import { childElements, escapeXmlText, textContent, type XmlElement } from '../../kit/xml.ts';
import { child, prefixOf } from '../markup.ts';
import type { PartEditor } from '../part-editor.ts';
import { isSymbolFont, type Node, type Style, textOf, xmlOf } from '../text/nodes.ts';
import { usualStyle } from '../text/tidy.ts';
import { translateNodes } from '../text/translate.ts';
import { decodeEscapes, escapeLike, stringOf } from './cells.ts';
import type { Rewriter } from './rewriter.ts';

/** These only help to find a font. */
const UNSEEN = /^(charset|family|scheme)$/;

interface CellStyle extends Style {
  readonly xml: string;
}

/** Translates a shared string, an inline one or a note. Phonetic guides go, since they spell the source's words. */
export function rewriteString(editor: PartEditor, holder: XmlElement, id: string, { wording, pass }: Rewriter): void {
  const source = stringOf(holder);
  if (wording.keeps(source)) return;
  const prefix = prefixOf(holder);
  const escaped = textContent(holder);
  const written = (text: string): string =>
    `<${prefix}t xml:space="preserve">${escapeXmlText(escapeLike(escaped, text))}</${prefix}t>`;
  if (!child(holder, 'r')) {
    const translation = wording.of(id, source);
    if (translation !== source) editor.setContent(holder, written(translation));
    return;
  }
  const nodes = readRuns(holder, editor);
  let translation = translateNodes(nodes, pass, { id, isModel: true });
  const required = !pass.isReading && wording.binds(source) ? wording.of(id, source) : undefined;
  const style = usualStyle(nodes);
  if (required !== undefined && style && required !== textOf(translation ?? nodes)) {
    translation = [{ kind: 'text', text: required, style }];
  }
  if (!translation) return;
  editor.setContent(
    holder,
    xmlOf(translation, (run) => `<${prefix}r>${run.style.xml}${written(run.text)}</${prefix}r>`),
  );
}

function readRuns(holder: XmlElement, editor: PartEditor): Node<CellStyle>[] {
  return childElements(holder).flatMap((run): Node<CellStyle> | [] => {
    const element = run.localName === 'r' ? child(run, 't') : run;
    if (element?.localName !== 't') return [];
    const text = decodeEscapes(textContent(element));
    const properties = child(run, 'rPr');
    if (isSymbolFont(child(properties, 'rFont')?.attributes.val))
      return { kind: 'word', xml: editor.xml(run), label: text };
    const looks = properties ? childElements(properties).filter(({ localName }) => !UNSEEN.test(localName)) : [];
    const style = {
      key: looks.map((look) => editor.xml(look)).join(''),
      keyWithoutFont: looks.map((look) => (look.localName === 'rFont' ? '' : editor.xml(look))).join(''),
      showsOnSpaces: looks.some(({ localName }) => localName === 'u' || localName === 'strike'),
      confined: false,
      xml: properties ? editor.xml(properties) : '',
    };
    return { kind: 'text', text, style };
  });
}
