import { useState } from 'preact/hooks';
import { sameContent } from '../../src/core/segment.ts';
import type { Content, ReviewedSegment } from '../lib/api.ts';

/** Typing that is not saved yet, by the segment's position. It outlasts a search and a reload, until the tab closes. */
export interface Drafts {
  readonly positions: readonly number[];
  of(position: number): Content | undefined;
  keep(segment: ReviewedSegment, content: Content): void;
  forget(position: number): void;
}

export function useDrafts(output: string): Drafts {
  const name = `wordferry-unsaved ${output}`;
  const stored = (): Record<number, Content | undefined> => JSON.parse(sessionStorage.getItem(name) ?? '{}');
  const [drafts, setDrafts] = useState(stored);

  function set(position: number, content: Content | undefined): void {
    sessionStorage.setItem(name, JSON.stringify({ ...stored(), [position]: content }));
    setDrafts(stored());
  }

  return {
    positions: Object.keys(drafts).map(Number),
    of: (position) => drafts[position],
    keep: ({ position, source, target = source }, content) =>
      set(position, sameContent(content, target) ? undefined : content),
    forget: (position) => set(position, undefined),
  };
}
