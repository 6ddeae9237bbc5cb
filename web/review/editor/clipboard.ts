// Within one segment, copying carries formatting and chips. Anywhere else it is plain text.
import type { Content } from '../../lib/api.ts';
import { contentIn } from '../codes.ts';

/** Not every clipboard can hold more than text, so the codes of the last copy stay here. */
let lastCopy: { readonly segment: string; readonly text: string; readonly content: Content } | undefined;

/** Copies the selection, if it lies in one paragraph. `segment` names the segment that its codes belong to. */
export function copySelection(event: ClipboardEvent, segment: string): void {
  const selection = getSelection();
  const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
  const common = range?.commonAncestorContainer;
  const paragraph = (common instanceof Element ? common : common?.parentElement)?.closest('.source, .target, .editor');
  if (!range || range.collapsed || !paragraph) return;
  const copied = range.cloneContents();
  lastCopy = { segment, text: copied.textContent ?? '', content: contentIn(copied) };
  event.preventDefault();
  event.clipboardData?.setData('text/plain', lastCopy.text);
}

export function pastedContent(data: DataTransfer | null, segment: string): Content {
  const text = data?.getData('text/plain') ?? '';
  const isOwn = lastCopy?.segment === segment && lastCopy.text === text;
  return lastCopy && isOwn ? lastCopy.content : [text.replace(/\s*[\n\r\t]\s*/g, ' ')];
}
