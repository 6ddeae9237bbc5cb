import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { type EntryPage, type GlossaryView, get } from '../lib/api.ts';
import { counted, languageName } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { Empty, Loaded } from '../parts/states.tsx';

export type Entry = EntryPage['entries'][number];

/** As in the style sheet. */
const ROW_PIXELS = 44;
/** Three blocks are in the page at a time: the one in view, and one on each side. */
const BLOCK_ROWS = 50;

interface EntryTableProps {
  readonly glossary: GlossaryView;
  readonly search: string;
  /** Changes with each edit. */
  readonly revision: number;
  onEdit?(entry: Entry): void;
}

export function EntryTable({ glossary: { id, languages }, search, revision, onEdit }: EntryTableProps): JSX.Element {
  const scroller = useRef<HTMLElement>(null);
  const [block, setBlock] = useState(0);
  const offset = Math.max(0, block - 1) * BLOCK_ROWS;
  const path = `api/glossaries/${id}/entries?${new URLSearchParams({ search, offset: `${offset}`, limit: `${3 * BLOCK_ROWS}` })}`;
  const page = useLoad(`${revision} ${path}`, async (signal) => ({ offset, ...(await get<EntryPage>(path, signal)) }), {
    delayMs: 40,
  });
  useEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
    setBlock(0);
  }, [search]);

  function rows({ offset: first, total, entries }: EntryPage & { offset: number }): JSX.Element {
    if (total === 0) {
      return search ? (
        <Empty title="No entry matches">Try fewer letters.</Empty>
      ) : (
        <Empty title="No entries yet">Add the first with “Add an entry”.</Empty>
      );
    }
    const margins = { paddingTop: `${first * ROW_PIXELS}px`, height: `${(total + 1) * ROW_PIXELS}px` };
    return (
      <>
        <section
          ref={scroller}
          class="scroller"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
          tabIndex={0}
          aria-label="Entries"
          onScroll={({ currentTarget }) => setBlock(Math.floor(currentTarget.scrollTop / ROW_PIXELS / BLOCK_ROWS))}
        >
          <div style={margins}>
            <table class="entries" aria-rowcount={total + 1} style={{ minWidth: `${languages.length * 130 + 60}px` }}>
              <thead>
                <tr>
                  {languages.map((tag) => (
                    <th key={tag}>{languageName(tag)}</th>
                  ))}
                  <th class="wide-only">Description</th>
                  {onEdit && <td class="slim" />}
                </tr>
              </thead>
              <tbody>
                {entries.map((entry, at) => (
                  <tr key={entry.id} aria-rowindex={first + at + 2}>
                    {languages.map((tag) => (
                      <td key={tag} dir="auto" lang={tag} title={entry.terms[tag]}>
                        {entry.terms[tag]}
                      </td>
                    ))}
                    <td class="wide-only muted" dir="auto">
                      {entry.description}
                    </td>
                    {onEdit && (
                      <td>
                        <button
                          type="button"
                          class="quiet"
                          aria-label={`Edit ${Object.values(entry.terms)[0]}`}
                          onClick={() => onEdit(entry)}
                        >
                          Edit
                        </button>
                      </td>
                    )}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        </section>
        <small role="status">{search && `${counted(total, 'entry', 'entries')} found`}</small>
      </>
    );
  }

  return (
    <Loaded from={page} what="the entries">
      {rows}
    </Loaded>
  );
}
