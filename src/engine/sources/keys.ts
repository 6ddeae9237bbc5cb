import type { Segment } from '../../core/segment.ts';

/** Gives a file's segments, in reading order, keys that are unique in the file: `line 1`, then `line 1 #2`. */
export class SegmentKeys {
  /** How often each key was wanted. */
  readonly #uses = new Map<string, number>();

  next({ id }: Segment): string {
    let key = id;
    // A file may itself hold an id that looks like a numbered one.
    for (let uses = this.#uses.get(id) ?? 0; this.#uses.has(key); this.#uses.set(id, uses)) key = `${id} #${++uses}`;
    this.#uses.set(key, 1);
    return key;
  }
}
