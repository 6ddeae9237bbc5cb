import type { JSX } from 'preact';
import { useAction } from '../lib/action.ts';
import { download, get, type JobDetails, type Review } from '../lib/api.ts';
import { count, counted, languageName } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { ActionButton } from '../parts/action-button.tsx';
import { Page } from '../parts/page.tsx';
import { Empty, Loaded, Problem } from '../parts/states.tsx';
import { useDrafts } from './drafts.ts';
import { Filters } from './filters.tsx';
import { JobTools } from './job-tools.tsx';
import { useReviewing } from './reviewing.ts';
import { useSegmentList } from './segment-list.ts';
import { SegmentRow } from './segment-row.tsx';
import { useView, type View } from './view.ts';

export function ReviewPage({ name, file, language }: { name: string; file: number; language: string }): JSX.Element {
  const path = `api/jobs/${name}/files/${file}/${language}`;
  const job = useLoad(name, (signal) => get<JobDetails>(`api/jobs/${name}`, signal)).value;
  const [view, changeView] = useView();
  const list = useSegmentList(path, view);
  const drafts = useDrafts(path);
  const reviewing = useReviewing({ path, to: language, list, drafts, view, changeView });
  const action = useAction();

  /** Shows other segments, from their start. */
  function show(change: View): void {
    reviewing.leave();
    changeView({ start: '', at: '', positions: '', ...change });
  }

  /** An open editor would still hold the earlier wording. */
  function reload(): void {
    reviewing.leave();
    list.reload();
  }

  function turnTo(start: number): void {
    show({ start: String(start), positions: view.positions });
    scrollTo(0, 0);
  }

  const showUnsaved = (): void => show({ search: '', state: '', warning: '', positions: drafts.positions.join() });
  const isInView = (position: number): boolean => list.value?.segments.some((it) => it.position === position) ?? true;
  const actions = (
    <ActionButton action={action} kind="primary" work={() => download(path)}>
      Download
    </ActionButton>
  );
  return (
    <Page
      title={job?.files[file]?.name ?? 'Review'}
      back={[`jobs/${name}`, 'The job']}
      lead={`${languageName(language)}. What you save or approve is remembered, and wins from then on.`}
      actions={actions}
    >
      <div class="stack">
        <Problem error={action.error} />
        <div class="review-head">
          <Progress review={list.value} />
          <JobTools job={name} language={language} onChanged={reload} />
        </div>
        <Filters view={view} review={list.value} onChange={show} />
        {view.positions && (
          <Notice text="Only the segments that had unsaved edits are shown." verb="Show all" onPress={() => show({})} />
        )}
        {!view.positions && !drafts.positions.every(isInView) && (
          <Notice
            text={`This file has ${counted(drafts.positions.length, 'unsaved edit')}.`}
            verb="Show"
            onPress={showUnsaved}
          />
        )}
        <Loaded from={list} what="the segments">
          {(review) => (
            <>
              {review.segments.length === 0 && <Empty title="No segment to show">Try other words or filters.</Empty>}
              <ol class="segments" aria-busy={list.busy}>
                {review.segments.map((segment) => (
                  <SegmentRow key={segment.position} segment={segment} reviewing={reviewing} />
                ))}
              </ol>
              <Pager review={review} onTurn={turnTo} />
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}

function Progress({ review }: { review: Review | undefined }): JSX.Element {
  if (!review) return <div />;
  const { total, states } = review;
  const problems = (['failed', 'flagged'] as const).filter((state) => states[state] > 0);
  const figures = [
    `${count(states.approved)} of ${count(total)} approved`,
    ...problems.map((state) => `${count(states[state])} ${state}`),
  ];
  return (
    <div>
      <p role="status">{figures.join(' · ')}</p>
      <progress value={states.approved} max={Math.max(1, total)} aria-label="Approved segments" />
    </div>
  );
}

function Notice({ text, verb, onPress }: { text: string; verb: string; onPress(): void }): JSX.Element {
  return (
    <div class="notice warn">
      <p>{text}</p>
      <button type="button" onClick={onPress}>
        {verb}
      </button>
    </div>
  );
}

function Pager({ review, onTurn }: { review: Review; onTurn(start: number): void }): JSX.Element {
  const { segments, found, before, previous, next } = review;
  return (
    <div class="actions end">
      {segments.length > 0 && (
        <small>{`Segments ${count(before + 1)} to ${count(before + segments.length)} of ${count(found)}`}</small>
      )}
      {previous !== undefined && (
        <button type="button" onClick={() => onTurn(previous)}>
          Previous page
        </button>
      )}
      {next !== undefined && (
        <button type="button" onClick={() => onTurn(next)}>
          Next page
        </button>
      )}
    </div>
  );
}
