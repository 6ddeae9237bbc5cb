import { basename } from 'node:path';
import { withoutAddresses } from '../../formats/kit/addresses.ts';
import type { ProviderText } from '../../providers/provider.ts';
import type { SourceRun } from '../sources/source-run.ts';
import type { Section, SourceText } from '../unit.ts';
import { readable } from './placeholders.ts';

type DocumentHint = ProviderText['document'];

const documents = new WeakMap<SourceRun, DocumentHint>();
const headings = new WeakMap<Section, (string | undefined)[]>();

/** Where a text stands: its file with that file's title, and the heading above it. */
export function placeOf({ section, index }: SourceText): Pick<ProviderText, 'document' | 'heading'> {
  if (!documents.has(section.run)) documents.set(section.run, documentOf(section));
  if (!headings.has(section)) headings.set(section, headingsOf(section));
  return { document: documents.get(section.run), heading: headings.get(section)?.[index] };
}

/** Only the last part of a path is told, since the rest may name a person. The title is its own, else its top heading. */
function documentOf({ run: { source }, texts }: Section): DocumentHint {
  if (source.kind !== 'file') return undefined;
  const ofLevel = (level: number): SourceText | undefined =>
    texts.find(({ segment }) => segment.headingLevel === level);
  const title = ofLevel(0) ?? ofLevel(1);
  return { name: withoutAddresses(basename(source.name)), title: title && readable(title) };
}

function headingsOf({ texts }: Section): (string | undefined)[] {
  let current: string | undefined;
  return texts.map((text) => {
    if (!text.segment.headingLevel) return current;
    current = readable(text);
    return undefined;
  });
}
