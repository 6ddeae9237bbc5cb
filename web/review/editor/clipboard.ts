// Within one segment, copying carries formatting and chips. Anywhere else it is plain text.
import type { Content } from '../../lib/api.ts';
import { contentIn } from '../codes.ts';

const TYPE = 'application/x-wordferry-content';

/** Copies the selection, if it lies in one paragraph. `segment` names the segment that its codes belong to. */
export function copySelection(event: ClipboardEvent, segment: string): void {
  const selection = getSelection();
  const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
  const common = range?.commonAncestorContainer;
  const paragraph = (common instanceof Element ? common : common?.parentElement)?.closest('p, .editor');
  if (!range || range.collapsed || !paragraph) return;
  const copied = range.cloneContents();
  event.preventDefault();
  event.clipboardData?.setData('text/plain', copied.textContent ?? '');
  event.clipboardData?.setData(TYPE, JSON.stringify({ segment, content: contentIn(copied) }));
}

export function pastedContent(data: DataTransfer | null, segment: string): Content {
  const own: { segment?: string; content: Content } = JSON.parse(data?.getData(TYPE) || '{}');
  return own.segment === segment ? own.content : [(data?.getData('text/plain') ?? '').replace(/\s*[\n\r\t]\s*/g, ' ')];
}
