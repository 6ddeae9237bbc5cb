import { useLayoutEffect, useState } from 'preact/hooks';
import { type Content, call, type ReviewedSegment } from '../lib/api.ts';
import type { Drafts } from './drafts.ts';
import type { SegmentList } from './segment-list.ts';
import type { View } from './view.ts';

/** Where the keyboard is to go. Each is a new object, so that a row takes the focus once for it. */
interface Cursor {
  readonly position: number;
  readonly isEditing: boolean;
}

/** What a segment's row and its editor can do. */
export interface Reviewing {
  readonly from: string | undefined;
  readonly to: string;
  readonly drafts: Drafts;
  readonly cursor: Cursor | undefined;
  pathOf(position: number): string;
  edit(position: number): void;
  close(position: number): void;
  /** Goes to the next or the previous segment, also on another page. */
  step(position: number, by: 1 | -1, isEditing: boolean): void;
  save(segment: ReviewedSegment, target: Content, isForPlace: boolean): Promise<void>;
  withdraw(segment: ReviewedSegment): Promise<void>;
}

interface ReviewingOptions {
  readonly path: string;
  readonly to: string;
  readonly list: SegmentList;
  readonly drafts: Drafts;
  readonly view: View;
  changeView(change: View): void;
}

export function useReviewing({
  path,
  to,
  list,
  drafts,
  view,
  changeView,
}: ReviewingOptions): Reviewing & { leave(): void } {
  const [cursor, setCursor] = useState<Cursor | undefined>(() =>
    view.at ? { position: Number(view.at), isEditing: false } : undefined,
  );
  /** Set while the page that a step leads to is loading. */
  const [arrival, setArrival] = useState<{ readonly from: number; readonly by: 1 | -1; readonly isEditing: boolean }>();
  const { segments = [], source: from, next, previous } = list.value ?? {};
  const pathOf = (position: number): string => `${path}/segments/${position}`;
  const neighbourOf = (position: number, by: number): ReviewedSegment | undefined => {
    const at = segments.findIndex((segment) => segment.position === position);
    return at < 0 ? segments.at(Math.min(by, 0)) : segments[at + by];
  };

  function goTo(position: number, isEditing: boolean): void {
    setCursor({ position, isEditing });
    changeView({ at: String(position) });
  }

  useLayoutEffect(() => {
    if (!arrival || list.busy) return;
    const landing = neighbourOf(arrival.from, arrival.by);
    if (landing) goTo(landing.position, arrival.isEditing);
    setArrival(undefined);
  }, [arrival, list.busy]);

  function step(position: number, by: 1 | -1, isEditing: boolean): void {
    const neighbour = neighbourOf(position, by);
    const start = by > 0 ? next : previous;
    if (neighbour) goTo(neighbour.position, isEditing);
    else if (start === undefined) goTo(position, false);
    else {
      changeView({ start: String(start) });
      setArrival({ from: position, by, isEditing });
    }
  }

  async function save({ position, revision }: ReviewedSegment, target: Content, isForPlace: boolean): Promise<void> {
    const edit = { target, revision, scope: isForPlace ? 'place' : undefined };
    // A refusal may be for another person's change, which the reviewer must then see.
    await call('PUT', `${pathOf(position)}/correction`, edit).finally(list.refresh);
    drafts.forget(position);
  }

  return {
    from,
    to,
    drafts,
    cursor,
    pathOf,
    step,
    save,
    edit: (position) => goTo(position, true),
    close: (position) => goTo(position, false),
    leave: () => setCursor(undefined),
    withdraw: ({ position, revision }) =>
      call<void>('DELETE', `${pathOf(position)}/correction?revision=${revision}`).finally(list.refresh),
  };
}
