import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useAction } from '../lib/action.ts';
import { type Content, call, download, get, type JobDetails, type Review, type ReviewedSegment } from '../lib/api.ts';
import { count, counted, languageName } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { ActionButton } from '../parts/action-button.tsx';
import { Input } from '../parts/fields.tsx';
import { Page } from '../parts/page.tsx';
import { Empty, Loaded, Problem } from '../parts/states.tsx';
import { SegmentRow } from './segment-row.tsx';

const STEP = 100;

export function ReviewPage({ name, file, language }: { name: string; file: number; language: string }): JSX.Element {
  const path = `api/jobs/${name}/files/${file}/${language}`;
  const job = useLoad(name, (signal) => get<JobDetails>(`api/jobs/${name}`, signal)).value;
  const [offset, setOffset] = useState(0);
  const loading = useLoad(`${offset}`, (signal) => get<Review>(`${path}/segments?offset=${offset}`, signal));
  const [search, setSearch] = useState('');
  const [shown, setShown] = useState(STEP);
  // A correction holds wherever its text stands, but that of a short label only under its key.
  const [corrections, setCorrections] = useState<Readonly<Record<string, Content>>>({});
  const action = useAction();
  const review = loading.value;

  async function correct({ source, labelKey }: ReviewedSegment, target: Content): Promise<void> {
    await call('POST', `${path}/corrections`, { from: review?.source, source, target, key: labelKey });
    setCorrections((earlier) => ({ ...earlier, [JSON.stringify([source, labelKey])]: target }));
  }

  function current(segment: ReviewedSegment): ReviewedSegment {
    const target = corrections[JSON.stringify([segment.source, segment.labelKey])];
    return target ? { ...segment, target, corrected: true, doubts: [] } : segment;
  }

  function list({ segments, total, source }: Review): JSX.Element {
    const found = segments
      .map((segment, at) => ({ at, segment: current(segment) }))
      .filter(({ segment }) => holds(segment, search));
    const end = offset + segments.length;
    const turn = (next: number): void => {
      setOffset(next);
      setShown(STEP);
      scrollTo(0, 0);
    };
    return (
      <>
        {found.length === 0 && (
          <Empty title="No segment to show">Try other words in the search, or go back to the job.</Empty>
        )}
        <ol class="segments" aria-busy={loading.busy}>
          {found.slice(0, shown).map(({ at, segment }) => (
            <SegmentRow
              key={offset + at}
              segment={segment}
              from={source}
              to={language}
              onCorrect={(target) => correct(segment, target)}
            />
          ))}
        </ol>
        <div class="actions end">
          {segments.length < total && (
            <small>{`Segments ${count(offset + 1)} to ${count(end)} of ${count(total)}`}</small>
          )}
          {found.length > shown && (
            <button type="button" onClick={() => setShown(shown + STEP)}>
              Show more
            </button>
          )}
          {segments.length < total && (
            <button type="button" onClick={() => turn(end < total ? end : 0)}>
              {end < total ? 'Next part' : 'Back to the start'}
            </button>
          )}
        </div>
      </>
    );
  }

  const doubts = review?.doubtful ? `${count(review.doubtful)} to look at first` : 'none in doubt';
  const lead =
    review &&
    `${languageName(language)} · ${counted(review.total, 'segment')}, ${doubts}. A correction is remembered, and wins from then on.`;
  const actions = (
    <ActionButton action={action} kind="primary" work={() => download(path)}>
      Download
    </ActionButton>
  );
  return (
    <Page title={job?.files[file]?.name ?? 'Review'} back={[`jobs/${name}`, 'The job']} lead={lead} actions={actions}>
      <div class="stack">
        <Problem error={action.error} />
        <Input type="search" label="Search the segments" onType={setSearch} />
        <Loaded from={loading} what="the segments">
          {list}
        </Loaded>
      </div>
    </Page>
  );
}

function holds({ source, target = [] }: ReviewedSegment, search: string): boolean {
  const words = (content: Content): string => content.filter((inline) => typeof inline === 'string').join('');
  return `${words(source)}\n${words(target)}`.toLowerCase().includes(search.trim().toLowerCase());
}
