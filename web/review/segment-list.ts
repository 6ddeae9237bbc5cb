import { useRef, useState } from 'preact/hooks';
import { get, type Review } from '../lib/api.ts';
import { type Loading, useLoad } from '../lib/load.ts';
import { queryOf, type View } from './view.ts';

const SEGMENTS_A_PAGE = 50;
const TYPING_PAUSE_MS = 150;

export interface SegmentList extends Loading<Review> {
  /** Loads the shown segments and the counts again. Each segment stays in its place, even if it has left the filter. */
  refresh(): Promise<void>;
}

/** One page of an output's segments. */
export function useSegmentList(path: string, { at: _, ...view }: View): SegmentList {
  const query = queryOf(view);
  const load = (signal: AbortSignal): Promise<Review> =>
    get(`${path}/segments?limit=${SEGMENTS_A_PAGE}&${query}`, signal);
  const loading = useLoad(query, load, { delayMs: view.search ? TYPING_PAUSE_MS : 0 });
  const [refreshed, setRefreshed] = useState<{ readonly of: Review; readonly value: Review }>();
  const rounds = useRef(0);
  const page = loading.value;

  async function refresh(): Promise<void> {
    if (!page?.segments.length) return loading.reload();
    const round = ++rounds.current;
    const positions = page.segments.map(({ position }) => position).join();
    const current = await get<Review>(`${path}/segments?${queryOf({ positions, order: view.order })}`);
    const { found, before, next, previous } = page;
    if (round === rounds.current) setRefreshed({ of: page, value: { ...current, found, before, next, previous } });
  }

  return { ...loading, value: refreshed && refreshed.of === page ? refreshed.value : page, refresh };
}
