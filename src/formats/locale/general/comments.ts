const MAX_NOTE_LENGTH = 1000;
const COMMENT_LINE = /^\s*(?:#+|;+|\/\/+|\/\*+|\*+(?!\/)|(?=\*\/))(.*?)(?:\*\/)?$/;

/** The comment on the lines just above the item at an offset, if that item starts its line. */
export function commentAbove(source: string, offset: number): string | undefined {
  const from = Math.max(0, offset - MAX_NOTE_LENGTH);
  const before = source.slice(from, offset);
  const comments: string[] = [];
  let end = before.lastIndexOf('\n');
  if (before.slice(end + 1).trim()) return undefined;
  while (end > 0) {
    const start = before.lastIndexOf('\n', end - 1);
    const comment = COMMENT_LINE.exec(before.slice(start + 1, end).trimEnd())?.[1];
    if (comment === undefined || (start < 0 && from > 0)) break;
    comments.unshift(comment.trim());
    end = start;
  }
  return comments.join(' ').trim() || undefined;
}
