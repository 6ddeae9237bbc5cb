import { ContentBuilder } from '../../../core/content-builder.ts';
import { textContent, type XmlElement } from '../../kit/xml.ts';
import { child, descendants } from '../markup.ts';
import type { Handlers, PartEditor } from '../part-editor.ts';
import type { Rewriter } from './rewriter.ts';
import { rewriteString } from './strings.ts';

/** For notes and for threaded comments. */
export function commentHandlers(editor: PartEditor, sheet: string, rewriter: Rewriter): Handlers {
  const idOf = (comment: XmlElement): string => `${sheet}!${comment.attributes.ref}, comment`;
  return {
    comment: (note) => {
      const text = child(note, 'text');
      if (text) rewriteString(editor, text, idOf(note), rewriter);
    },
    threadedComment: (comment) => rewriteThreaded(editor, comment, idOf(comment), rewriter),
  };
}

/** A mention of a person is a span of the text, given by its offset. */
function rewriteThreaded(editor: PartEditor, comment: XmlElement, id: string, { pass }: Rewriter): void {
  const element = child(comment, 'text');
  if (!element) return;
  const source = textContent(element);
  const startOf = ({ attributes }: XmlElement): number => Number(attributes.startIndex);
  const builder = new ContentBuilder<{ mention: XmlElement; name: string }>();
  let at = 0;
  for (const mention of descendants(comment, 'mention').sort((a, b) => startOf(a) - startOf(b))) {
    builder.text(source.slice(at, startOf(mention)));
    at = startOf(mention) + Number(mention.attributes.length);
    builder.atom('word', { mention, name: source.slice(startOf(mention), at) });
  }
  const coded = builder.text(source.slice(at)).build();
  const translation = pass.content(id, coded.content);
  if (!translation) return;
  let text = '';
  for (const inline of translation) {
    if (typeof inline !== 'string')
      editor.setAttributes(coded.original(inline).mention, { startIndex: String(text.length) });
    text += typeof inline === 'string' ? inline : coded.original(inline).name;
  }
  editor.setText(element, text);
}
