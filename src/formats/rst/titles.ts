import type { Span } from '../kit/markup/pieces.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';
import { widthOf } from './width.ts';

/** A shorter underline could be taken for a bullet or a comment. */
const SHORTEST_RULE = 4;

/** Fits a translated title's underline and overline to it. With `oldTitle`, a label keeps that name for links. */
export function fitTitle(skeleton: Skeleton, span: Span, oldTitle: string | undefined): void {
  const lineEnd = /\r\n?|\n/.exec(skeleton.slice(span))?.[0] ?? '\n';
  const [sourceTitle = '', sourceRule = ''] = skeleton
    .slice(span)
    .split(/\r\n?|\n/)
    .slice(-2);
  const indent = /^\s*/.exec(sourceRule)?.[0] ?? '';
  const inset = sourceTitle.length - sourceTitle.trimStart().length;
  // A rule that is longer than its title is the author's style, and never shrinks.
  const hasOwnLength = sourceRule.length > widthOf(sourceTitle.trimEnd()) + inset;

  skeleton.addFinish(span, (text) => {
    const lines = text.split(/\r\n?|\n/);
    const title = lines.at(-2) ?? '';
    const length = Math.max(widthOf(title.trimEnd()) + inset, hasOwnLength ? sourceRule.length : SHORTEST_RULE);
    const rule = sourceRule.charAt(indent.length).repeat(length);
    const name = oldTitle?.replace(/\\(.)|[*`]/g, '$1');
    const label = name ? [`.. _${/^_|:/.test(name) ? `\`${name}\`` : name}:`, ''] : [];
    return [...label, ...(lines.length > 2 ? [rule] : []), title, indent + rule].join(lineEnd);
  });
}
