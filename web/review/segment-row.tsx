import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useAction } from '../lib/action.ts';
import type { ReviewedSegment } from '../lib/api.ts';
import { useSession } from '../lib/session.ts';
import { ActionButton } from '../parts/action-button.tsx';
import { Problem } from '../parts/states.tsx';
import { changeText } from './changes.ts';
import { copySelection } from './editor/clipboard.ts';
import { SegmentEditor } from './editor/segment-editor.tsx';
import { Marked } from './marked.tsx';
import type { Reviewing } from './reviewing.ts';

interface SegmentRowProps {
  readonly segment: ReviewedSegment;
  readonly reviewing: Reviewing;
}

const STEPS: Readonly<Record<string, 1 | -1>> = { ArrowDown: 1, ArrowUp: -1 };

export function SegmentRow({ segment, reviewing }: SegmentRowProps): JSX.Element {
  const { position, id, note, source, target, labels, terms, state, doubts, changes } = segment;
  const { from, to, drafts } = reviewing;
  const row = useRef<HTMLLIElement>(null);
  const editButton = useRef<HTMLButtonElement>(null);
  const action = useAction();
  const mayEdit = useSession().may('editor');
  const cursor = reviewing.cursor?.position === position ? reviewing.cursor : undefined;
  const isEditing = cursor?.isEditing === true;
  const draft = drafts.of(position);
  const shown = draft ?? target;
  const change = changes.at(-1);
  const mayApprove = mayEdit && target && !isEditing && !draft && (state !== 'approved' || doubts.length > 0);
  useLayoutEffect(() => {
    if (cursor && !isEditing) (editButton.current ?? row.current)?.focus();
    if (cursor) row.current?.scrollIntoView({ block: 'nearest' });
  }, [cursor]);

  /** A button that has done its work is gone, so the focus goes to the one that stays. */
  const approve = (then = () => reviewing.close(position)): Promise<void> =>
    reviewing.save(segment, target ?? [], segment.isForPlace).then(then);
  const withdraw = (): Promise<void> => reviewing.withdraw(segment).then(() => reviewing.close(position));

  function onKeyDown(event: KeyboardEvent): void {
    const by = event.altKey && !event.isComposing ? STEPS[event.key] : undefined;
    const approves = mayEdit && !isEditing && event.key === 'Enter' && (event.ctrlKey || event.metaKey);
    if (!by && !approves) return;
    event.preventDefault();
    const step = (): void => reviewing.step(position, by ?? 1, isEditing);
    if (by || !mayApprove) step();
    else if (!action.busy) void action.run(() => approve(step));
  }

  return (
    <li
      ref={row}
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onCopy={(event) => copySelection(event, reviewing.pathOf(position))}
    >
      <div class="meta">
        <small>
          <bdi>{id}</bdi>
        </small>
        {state === 'failed' && <span class="badge bad">Failed</span>}
        {state === 'approved' && <span class="badge good">Approved</span>}
        {draft && <span class="badge warn">Unsaved</span>}
        {change && <small>{changeText(change)}</small>}
        {mayEdit && (
          <div class="actions">
            {state === 'approved' && change && !isEditing && (
              <ActionButton action={action} kind="quiet" label={`Withdraw the correction of ${id}`} work={withdraw}>
                Withdraw
              </ActionButton>
            )}
            {mayApprove && (
              <ActionButton action={action} kind="quiet" label={`Approve ${id}`} work={approve}>
                Approve
              </ActionButton>
            )}
            <button
              ref={editButton}
              type="button"
              class="quiet"
              aria-label={`Edit ${id}`}
              aria-expanded={isEditing}
              onClick={() => (isEditing ? reviewing.close(position) : reviewing.edit(position))}
            >
              Edit
            </button>
          </div>
        )}
      </div>
      <div>
        <Marked
          kind="source"
          content={source}
          language={from}
          labels={labels}
          terms={terms.map((term) => term.source)}
        />
        {note && <small dir="auto">{`Note: ${note}`}</small>}
      </div>
      {isEditing ? (
        <SegmentEditor segment={segment} reviewing={reviewing} />
      ) : (
        <Marked
          kind="target"
          content={shown ?? []}
          language={to}
          labels={labels}
          terms={terms.map((term) => term.target)}
        />
      )}
      <div class="stack tight whole remarks">
        {doubts.map((doubt) => (
          <p key={doubt} class={`notice ${state === 'failed' ? 'bad' : 'warn'}`}>
            {doubt}
          </p>
        ))}
        <Problem error={action.error} />
      </div>
    </li>
  );
}
