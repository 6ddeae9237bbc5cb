import { cached } from '../../../src/core/collections.ts';
import { sameContent } from '../../../src/core/segment.ts';
import type { Content } from '../../lib/api.ts';
import { type Code, contentIn, isCode, keyOf, type Labels, placeholderOf } from '../codes.ts';
import { copySelection, pastedContent } from './clipboard.ts';
import { contentOf, type EditorState, formatted, replaced, stateOf, withTypedPlaceholders } from './edits.ts';
import { EditHistory } from './history.ts';
import { indicesOf, render, selectionIn } from './rendering.ts';

interface ChipFieldOptions {
  /** Tells the segment from all others. */
  readonly segment: string;
  readonly source: Content;
  readonly content: Content;
  readonly labels: Labels;
  onChange(content: Content): void;
}

const TEXT_EDIT = /^(?:insert(?:Text|ReplacementText)|delete(?!ByDrag))/;

/**
 * An editable element for text and codes. The browser makes the edits that stay within one run of text, which keeps its
 * spelling checker working, and those of an input method. All others are made on the state, which is then shown anew.
 */
export class ChipField {
  readonly #element: HTMLElement;
  readonly #options: ChipFieldOptions;
  readonly #placeholders = new Map<string, Code[]>();
  readonly #history = new EditHistory();
  #state: EditorState;

  constructor(element: HTMLElement, options: ChipFieldOptions) {
    const { segment, source, content, labels } = options;
    this.#element = element;
    this.#options = options;
    this.#state = stateOf(content);
    const longestFirst = (a: Code, b: Code): number =>
      placeholderOf(b, labels).length - placeholderOf(a, labels).length;
    for (const code of source.filter(isCode).sort(longestFirst)) {
      const text = placeholderOf(code, labels);
      const isAlsoText = source.some((inline) => !isCode(inline) && inline.includes(text));
      if (!isAlsoText) cached(this.#placeholders, text, () => []).push(code);
    }

    element.addEventListener('keydown', (event) => this.#onKeyDown(event));
    element.addEventListener('beforeinput', (event) => this.#onBeforeInput(event));
    element.addEventListener('input', (event) => (event as InputEvent).isComposing || this.#readBack());
    element.addEventListener('compositionstart', () => this.#onCompositionStart());
    element.addEventListener('compositionend', () => this.#readBack());
    element.addEventListener('click', () => this.#leaveChip());
    element.addEventListener('blur', () => this.#followSelection());
    element.addEventListener('cut', (event) => {
      copySelection(event, segment);
      this.insert([]);
    });
    element.addEventListener('paste', (event) => {
      event.preventDefault();
      this.insert(pastedContent(event.clipboardData, segment));
    });
    render(element, this.#state, labels);
  }

  get content(): Content {
    return contentOf(this.#state);
  }

  /** Replaces the selection. A code moves there from where it was. */
  insert(content: Content): void {
    this.#commit(replaced(this.#followSelection(), content));
  }

  replaceAll(content: Content): void {
    this.#commit(replaced({ ...this.#state, from: 0, to: this.#state.items.length }, content));
  }

  /** Moves the pair with this id around the selection. */
  format(id: number): void {
    this.#commit(formatted(this.#followSelection(), id));
  }

  #followSelection(): EditorState {
    this.#state = { ...this.#state, ...selectionIn(this.#element) };
    return this.#state;
  }

  /** A click can leave the selection inside a chip, where a browser drops what is typed. */
  #leaveChip(): void {
    const { anchorNode, focusNode } = getSelection() ?? {};
    const isInChip = (node?: Node | null): boolean =>
      (node instanceof HTMLElement ? node : node?.parentElement)?.isContentEditable === false;
    if (selectionIn(this.#element) && (isInChip(anchorNode) || isInChip(focusNode)))
      this.#show(this.#followSelection());
  }

  #onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    this.#leaveChip();
    if (event.key === 'Backspace' || event.key === 'Delete') this.#stepOverCode(event, event.key === 'Delete' ? 1 : -1);
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    // On a keyboard without Latin letters, a shortcut goes by its key's place.
    const letter = (/^[a-z]$/i.test(event.key) ? event.key : event.code.replace('Key', '')).toLowerCase();
    if (letter !== 'z' && letter !== 'y') return;
    event.preventDefault();
    this.#travel(letter === 'y' || event.shiftKey ? 'redo' : 'undo');
  }

  #onBeforeInput(event: InputEvent): void {
    const { inputType, data, dataTransfer } = event;
    if (event.isComposing || inputType.includes('Composition')) return;
    const state = this.#followSelection();
    const [range] = event.getTargetRanges();
    if (TEXT_EDIT.test(inputType) && range && isWithinText(range) && !/[\n\r\t]/.test(data ?? '')) return;
    event.preventDefault();
    if (inputType.startsWith('history')) this.#travel(inputType === 'historyUndo' ? 'undo' : 'redo');
    if (!TEXT_EDIT.test(inputType)) return;

    const target = range && inputType !== 'insertText' ? indicesOf(this.#element, range) : state;
    this.#commit(replaced({ ...state, ...target }, data === null ? pastedContent(dataTransfer, '') : [data]));
  }

  /** A code cannot be deleted, so the cursor steps over it. */
  #stepOverCode(event: KeyboardEvent, by: 1 | -1): void {
    const { items, from, to } = this.#followSelection();
    if (from !== to || !isCode(items[by > 0 ? from : from - 1])) return;
    event.preventDefault();
    this.#show({ items, from: from + by, to: from + by });
  }

  /** An input method would delete the codes in the selection, and cannot be stopped. */
  #onCompositionStart(): void {
    const { items, from, to } = this.#followSelection();
    if (items.slice(from, to).some(isCode)) this.insert([]);
  }

  /** Takes over an edit that the browser has made, unless it has lost a code. */
  #readBack(): void {
    const content = contentIn(this.#element);
    if (sameContent(content, this.content)) return;
    const codesOf = (some: Content): string => some.filter(isCode).map(keyOf).join();
    if (codesOf(content) !== codesOf(this.content)) this.#show(this.#state);
    else this.#commit({ ...stateOf(content), ...selectionIn(this.#element) }, { isShown: true });
  }

  #commit(edited: EditorState, { isShown = false } = {}): void {
    const next = withTypedPlaceholders(edited, this.#placeholders);
    if (!sameContent(contentOf(next), this.content)) this.#history.record(this.#state, next);
    this.#show(next, isShown && next === edited);
  }

  #travel(direction: 'undo' | 'redo'): void {
    this.#show(this.#history[direction](this.#followSelection()));
  }

  #show(state: EditorState, isShown = false): void {
    this.#state = state;
    if (!isShown) render(this.#element, state, this.#options.labels);
    this.#options.onChange(this.content);
  }
}

/** Whether the range lies in one run of editable text, and leaves some of it. */
function isWithinText({ startContainer: text, endContainer, startOffset, endOffset }: AbstractRange): boolean {
  const isEditable = text instanceof Text && text.parentElement?.isContentEditable === true;
  return isEditable && text === endContainer && endOffset - startOffset < text.length;
}
