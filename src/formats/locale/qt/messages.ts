import { InputError, placeAt } from '../../../core/errors.ts';
import { tryLanguage } from '../../../core/language.ts';
import type { Input, ReadContext } from '../../format.ts';
import { childElements, textContent, type XmlElement } from '../../kit/xml.ts';
import { keyMaker } from '../catalogue.ts';
import { embed } from '../messages/embedded.ts';
import { readXml, type XmlFile } from '../xml-edits.ts';

/** All of a message that belongs to its translator. */
export interface QtValue {
  /** One text, or one for each numerus form. */
  readonly forms: readonly string[];
  /** The `<translation>` with its state, as a file has it. Absent from a new translation. */
  readonly written?: string;
  /** The `<translatorcomment>`, as a file has it. */
  readonly comment?: string;
}

export interface QtMessage {
  readonly key: string;
  readonly element: XmlElement;
  readonly source: string;
  readonly note: string | undefined;
  readonly isNumerus: boolean;
  /** The program no longer has it. */
  readonly isObsolete: boolean;
  readonly translation: XmlElement | undefined;
  readonly translatorComment: XmlElement | undefined;
  readonly value: QtValue;
}

export interface QtFile extends XmlFile {
  readonly language: string | undefined;
  readonly sourceLanguage: string | undefined;
  readonly messages: readonly QtMessage[];
}

export async function readQt(input: Input, context: ReadContext): Promise<QtFile> {
  const file = await readXml(input, context);
  const { root, text } = file;
  if (root.name !== 'TS') {
    const reason = `its root is <${root.name}>, not Qt's <TS>. Check that it is the right file.`;
    throw new InputError(placeAt(input.name, text, root.start), reason, { code: 'wrong-format' });
  }
  const unique = keyMaker();
  const sourceOf = (element: XmlElement | undefined): string | undefined =>
    element && text.slice(element.start, element.end);

  /** Of several lengths of one text, the first is the full one. */
  function textOf(element: XmlElement | undefined): string {
    const [variant] = element ? childElements(element, 'lengthvariant') : [];
    const nodes = (variant ?? element)?.children ?? [];
    return nodes
      .map((node) => (node.kind === 'element' ? embed('mark', sourceOf(node) ?? '') : textContent(node)))
      .join('');
  }

  function messageOf(element: XmlElement, contextName: string): QtMessage {
    const child = (name: string): XmlElement | undefined => childElements(element, name)[0];
    const [source, comment] = [textOf(child('source')), textOf(child('comment'))];
    const [translation, translatorComment] = [child('translation'), child('translatorcomment')];
    const isNumerus = element.attributes.numerus === 'yes';
    const forms = isNumerus && translation ? childElements(translation, 'numerusform') : [translation];
    return {
      key: unique(element.attributes.id ?? [contextName, source, comment].filter(Boolean).join('.')),
      element,
      source,
      note: [comment, textOf(child('extracomment'))].filter(Boolean).join('\n') || undefined,
      isNumerus,
      isObsolete: /^(?:obsolete|vanished)$/.test(translation?.attributes.type ?? ''),
      translation,
      translatorComment,
      value: { forms: forms.map(textOf), written: sourceOf(translation), comment: sourceOf(translatorComment) },
    };
  }

  const messages = childElements(root, 'context').flatMap((group) => {
    const name = textOf(childElements(group, 'name')[0]);
    return childElements(group, 'message').map((element) => messageOf(element, name));
  });
  const { language = '', sourcelanguage = '' } = root.attributes;
  return { ...file, language: tryLanguage(language), sourceLanguage: tryLanguage(sourcelanguage), messages };
}

export function isTranslated({ forms }: QtValue): boolean {
  return forms.some((form) => form.trim());
}
