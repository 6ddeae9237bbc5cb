// Between the editor's state and its element.
import { attributesOf, contentIn, formattingOf, isCode, type Labels, placeholderOf } from '../codes.ts';
import { contentOf, type EditorState, itemsOf } from './edits.ts';

type Selected = Pick<EditorState, 'from' | 'to'>;

export function render(editor: HTMLElement, state: EditorState, labels: Labels): void {
  const content = contentOf(state);
  const formatting = formattingOf(content, labels);
  const nodes = content.map((inline, at) => {
    if (!isCode(inline) && !formatting[at]) return inline;
    const span = document.createElement('span');
    const attributes = isCode(inline)
      ? { ...attributesOf(inline, labels), contenteditable: 'false' }
      : { class: formatting[at] as string };
    for (const [name, value] of Object.entries(attributes)) span.setAttribute(name, value);
    span.textContent = isCode(inline) ? placeholderOf(inline, labels) : inline;
    return span;
  });
  // Without the last element, a browser shows no cursor after a chip that ends the text.
  editor.replaceChildren(...nodes, document.createElement('br'));
  editor.focus();
  getSelection()?.setBaseAndExtent(...pointAt(editor, state.from), ...pointAt(editor, state.to));
}

/** Undefined if the selection is elsewhere. */
export function selectionIn(editor: HTMLElement): Selected | undefined {
  const selection = getSelection();
  const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
  return range && editor.contains(range.commonAncestorContainer) ? indicesOf(editor, range) : undefined;
}

export function indicesOf(editor: HTMLElement, range: AbstractRange): Selected {
  const indexOf = (node: Node, offset: number): number => {
    const before = new Range();
    before.setStart(editor, 0);
    before.setEnd(node, offset);
    return lengthOf(before.cloneContents());
  };
  return { from: indexOf(range.startContainer, range.startOffset), to: indexOf(range.endContainer, range.endOffset) };
}

function lengthOf(node: Node): number {
  return itemsOf(contentIn(node)).length;
}

/** Inside a text where there is one, since a browser and its input methods can then type there. */
function pointAt(editor: HTMLElement, index: number): [Node, number] {
  let left = index;
  for (const [at, child] of [...editor.childNodes].entries()) {
    const text = child instanceof HTMLElement && !child.dataset.code ? child.firstChild : child;
    if (text instanceof Text && left <= text.length) return [text, left];
    if (left === 0) return [editor, at];
    left -= lengthOf(child);
  }
  return [editor, editor.childNodes.length];
}
