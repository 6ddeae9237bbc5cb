import type { XmlElement } from '../../kit/xml.ts';
import { mergeMembers, type OutlinedFile } from '../revise/merge.ts';
import { xmlOutline } from '../revise/outline.ts';
import type { Unit, XliffFile } from './units.ts';

/** An existing file with the units of a fresh one. A unit whose source and target are the same stays as it is written. */
export function reviseXliff(existing: XliffFile, fresh: XliffFile, ownKeys: ReadonlySet<string>): string {
  return mergeMembers(outlined(existing), outlined(fresh), ownKeys);
}

function outlined({ text, root, units }: XliffFile): OutlinedFile {
  const contentOf = (element: XmlElement | undefined): string =>
    text.slice(element?.innerStart ?? 0, element?.innerEnd ?? 0);
  const outlinedValue = ({ key, holder, source, target }: Unit): OutlinedFile['values'][number] => ({
    key,
    at: holder.start,
    text: `${contentOf(source)}\0${contentOf(target)}`,
  });
  return { text, outline: xmlOutline(root), values: units.map(outlinedValue) };
}
