import type { Edit } from '../../kit/splice.ts';
import { childElements, escapeXmlText, textContent, type XmlElement } from '../../kit/xml.ts';
import { serves } from '../languages.ts';
import { lineEndOf, siblingSpace } from '../layout.ts';
import { expand } from '../messages/embedded.ts';
import type { OutlinedFile } from '../revise/merge.ts';
import type { Outline } from '../revise/outline.ts';
import { removal, startTag, withAttributes } from '../xml-edits.ts';
import type { QtFile, QtMessage, QtValue } from './messages.ts';

/** Obsolete messages are no values, so those that an output has kept for its translators stay in it. */
export function outlined({ text, root, messages }: QtFile): OutlinedFile {
  const current = messages.filter(({ isObsolete }) => !isObsolete);
  const values = current.map(({ key, element, source, value }) => ({
    key,
    at: element.start,
    text: [source, ...value.forms].join('\0'),
  }));
  const outlineOf = (parent: XmlElement, name: string): Outline['members'] =>
    childElements(parent, name).map((element) => ({
      name: childElements(element, 'name').map(textContent).join(''),
      start: element.start,
      end: element.end,
      inner: name === 'context' ? { members: outlineOf(element, 'message'), separator: '' } : undefined,
    }));
  return { text, outline: { members: outlineOf(root, 'context'), separator: '' }, values };
}

export function editsFor(text: string, message: QtMessage, value: QtValue): Edit[] {
  const { element, translation, translatorComment } = message;
  const last = childElements(element).at(-1);
  const gap = siblingSpace(text, (translation ?? last ?? element).start);
  const written = value.written ?? spellTranslation(message, value.forms, gap);
  const keepsComment = value.comment === message.value.comment;
  const replacement = ((keepsComment || !value.comment ? '' : value.comment + gap) + written).replace(
    /\r?\n/g,
    lineEndOf(text),
  );
  const at = last?.end ?? element.innerStart;
  const edit = translation
    ? { start: translation.start, end: translation.end, text: replacement }
    : { start: at, end: at, text: gap + replacement };
  return translatorComment && !keepsComment ? [removal(text, translatorComment), edit] : [edit];
}

/** `unfinished` asks for a review in Qt Linguist. `lrelease` still compiles the text. */
function spellTranslation(
  { isNumerus, isObsolete, translation }: QtMessage,
  forms: readonly string[],
  gap: string,
): string {
  const texts = forms.map((form) => expand(form, escapeXmlText));
  const inner = gap.includes('\n') ? `${gap}    ` : gap;
  const content = isNumerus
    ? texts.map((form) => `${inner}<numerusform>${form}</numerusform>`).join('') + gap
    : texts.join('');
  return `<translation type="${isObsolete ? (translation as XmlElement).attributes.type : 'unfinished'}">${content}</translation>`;
}

export function declareLanguage({ text, root, language: declared }: QtFile, language: string): Edit[] {
  if (declared && serves(declared, language)) return [];
  const tag = withAttributes(startTag(text, root), { language: language.replaceAll('-', '_') });
  return [{ start: root.start, end: root.innerStart, text: tag }];
}
