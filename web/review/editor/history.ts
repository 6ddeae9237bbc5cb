import type { EditorState } from './edits.ts';

/** Undo and redo. A browser's own know nothing of the edits that a script makes. */
export class EditHistory {
  readonly #past: EditorState[] = [];
  #future: EditorState[] = [];
  /** Where the last edit left the cursor, if it typed a letter that the next may join. */
  #typingAt: number | undefined;

  /** The letters of one word are undone together. */
  record(before: EditorState, after: EditorState): void {
    const typed = after.items[after.to - 1];
    const isOneLetter = after.to === before.from + 1 && typeof typed === 'string' && typed !== ' ';
    if (!isOneLetter || before.from !== this.#typingAt || before.to !== before.from) this.#past.push(before);
    this.#typingAt = isOneLetter ? after.to : undefined;
    this.#future = [];
  }

  undo(current: EditorState): EditorState {
    return this.#step(this.#past, this.#future, current);
  }

  redo(current: EditorState): EditorState {
    return this.#step(this.#future, this.#past, current);
  }

  #step(from: EditorState[], to: EditorState[], current: EditorState): EditorState {
    this.#typingAt = undefined;
    if (from.length > 0) to.push(current);
    return from.pop() ?? current;
  }
}
