import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { count } from '../lib/format.ts';

const SHOWN_AT_FIRST = 4;

/** A failure or a warning. */
export interface Remark {
  readonly text: string;
  /** The file, the segment or the language that it is about. */
  readonly place?: string;
}

interface RemarksProps {
  readonly kind: 'bad' | 'warn';
  readonly label: string;
  readonly remarks: readonly Remark[];
}

/** Says each text once, with all of its places. What does not fit is one press away. */
export function Remarks({ kind, label, remarks }: RemarksProps): JSX.Element | null {
  const [showsAll, setShowsAll] = useState(false);
  if (remarks.length === 0) return null;
  const placesByText = new Map<string, Set<string>>();
  for (const { text, place } of remarks) {
    const places = placesByText.get(text) ?? new Set();
    placesByText.set(text, place ? places.add(place) : places);
  }
  const groups = [...placesByText].map(([text, places]) => ({ text, places: [...places] }));
  const isLong = [groups, ...groups.map(({ places }) => places)].some(({ length }) => length > SHOWN_AT_FIRST);
  const most = showsAll ? Infinity : SHOWN_AT_FIRST;
  const total = groups.reduce((sum, { places }) => sum + Math.max(1, places.length), 0);
  return (
    <div class="stack tight whole">
      <ul class="stack tight" aria-label={label}>
        {groups.slice(0, most).map(({ text, places }) => (
          <li key={text} class={`notice ${kind}`}>
            <span>
              {places.length > 0 && <bdi class="strong">{`${listOf(places, most)}: `}</bdi>}
              {text}
            </span>
          </li>
        ))}
      </ul>
      {isLong && (
        <button type="button" class="quiet start" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show all ${count(total)} ${label.toLowerCase()}`}
        </button>
      )}
    </div>
  );
}

function listOf(places: readonly string[], most: number): string {
  const shown = places.slice(0, most).join('; ');
  return places.length > most ? `${shown} and ${count(places.length - most)} more` : shown;
}
