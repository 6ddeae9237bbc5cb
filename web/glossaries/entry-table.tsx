import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type EntryPage, type GlossaryView, get } from '../lib/api.ts';
import { count, counted, languageName } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { Scroller } from '../parts/scroller.tsx';
import { Empty, Loaded } from '../parts/states.tsx';

export type Entry = EntryPage['entries'][number];

const PAGE_ROWS = 100;

interface EntryTableProps {
  readonly glossary: GlossaryView;
  readonly search: string;
  /** Changes with each edit. */
  readonly revision: number;
  onEdit?(entry: Entry): void;
}

export function EntryTable({ glossary: { id, languages }, search, revision, onEdit }: EntryTableProps): JSX.Element {
  const [offset, setOffset] = useState(0);
  const path = `api/glossaries/${id}/entries?${new URLSearchParams({ search, offset: `${offset}`, limit: `${PAGE_ROWS}` })}`;
  const page = useLoad(
    `${revision} ${path}`,
    async (signal) => ({ first: offset, ...(await get<EntryPage>(path, signal)) }),
    {
      delayMs: 40,
    },
  );
  useEffect(() => setOffset(0), [search]);

  function rows({ first, total, entries }: EntryPage & { first: number }): JSX.Element {
    if (total === 0) {
      return search ? (
        <Empty title="No entry matches">Try fewer letters.</Empty>
      ) : (
        <Empty title="No entries yet">Add the first with “Add an entry”.</Empty>
      );
    }
    const last = Math.floor((total - 1) / PAGE_ROWS) * PAGE_ROWS;
    const turns = {
      First: 0,
      Previous: Math.max(0, first - PAGE_ROWS),
      Next: Math.min(last, first + PAGE_ROWS),
      Last: last,
    };
    const isPaged = last > 0 || first > 0;
    const all = `${counted(total, 'entry', 'entries')}${search ? ' found' : ''}`;
    return (
      <>
        <Scroller key={first} label="Entries">
          <table class="entries">
            <thead>
              <tr>
                {languages.map((tag) => (
                  <th key={tag}>{languageName(tag)}</th>
                ))}
                <th>Description</th>
                {onEdit && <td class="slim" />}
              </tr>
            </thead>
            <tbody>
              {entries.map((entry) => (
                <EntryRow key={entry.id} entry={entry} languages={languages} onEdit={onEdit} />
              ))}
            </tbody>
          </table>
        </Scroller>
        <div class="actions end">
          <small role="status">
            {isPaged ? `${count(first + 1)} to ${count(first + entries.length)} of ${all}` : search && all}
          </small>
          {isPaged &&
            Object.entries(turns).map(([label, to]) => (
              <button key={label} type="button" aria-disabled={to === first} onClick={() => setOffset(to)}>
                {label}
              </button>
            ))}
        </div>
      </>
    );
  }

  return (
    <Loaded from={page} what="the entries">
      {rows}
    </Loaded>
  );
}

interface EntryRowProps extends Pick<EntryTableProps, 'onEdit'> {
  readonly entry: Entry;
  readonly languages: readonly string[];
}

function EntryRow({ entry, languages, onEdit }: EntryRowProps): JSX.Element {
  return (
    <tr>
      {languages.map((tag) => (
        <td key={tag} dir="auto" lang={tag}>
          {entry.terms[tag]}
        </td>
      ))}
      <td class="muted" dir="auto">
        {entry.description}
      </td>
      {onEdit && (
        <td class="slim">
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
  );
}
