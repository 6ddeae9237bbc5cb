/** Replaces `start` up to `end` of a text. With both equal, it inserts. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Applies edits that do not overlap, given in any order. Everything between them stays as it is. */
export function splice(source: string, edits: readonly Edit[]): string {
  const pieces: string[] = [];
  let at = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < at) throw new RangeError(`Edits overlap at offset ${start}`);
    pieces.push(source.slice(at, start), text);
    at = end;
  }
  pieces.push(source.slice(at));
  return pieces.join('');
}

/** One stretch of a text, with the edits inside it made. They must be in order. */
export function spliceWithin(source: string, { start, end }: Omit<Edit, 'text'>, edits: readonly Edit[]): string {
  let output = '';
  let at = start;
  for (const edit of edits) {
    output += source.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return output + source.slice(at, end);
}
