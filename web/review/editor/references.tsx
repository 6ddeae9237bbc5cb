import type { ComponentChildren, JSX } from 'preact';
import type { Content, ReviewedSegment, Suggestions } from '../../lib/api.ts';
import { changeText } from '../changes.ts';
import { Marked } from '../marked.tsx';

interface ReferencesProps {
  readonly segment: ReviewedSegment;
  readonly suggestions: Suggestions | undefined;
  readonly from: string | undefined;
  readonly to: string;
  /** In place of the whole translation, or at the cursor. */
  onUse(content: Content): void;
  onInsert(content: Content): void;
}

const SHOWN_CHANGES = 5;

/** What stands beside the editor: approved sentences, fuzzy matches, and the segment's earlier wordings. */
export function References({ segment, suggestions, from, to, onUse, onInsert }: ReferencesProps): JSX.Element {
  const { labels, changes } = segment;
  const { sentences = [], matches = [] } = suggestions ?? {};
  const pair = ({ source, target }: { source: Content; target: Content }, known = labels): JSX.Element => (
    <>
      <Marked content={source} language={from} labels={known} kind="muted" />
      <Marked content={target} language={to} labels={known} />
    </>
  );
  return (
    <ul class="references" aria-label="Suggestions and earlier wordings">
      {sentences.map(({ whole, ...sentence }, at) => (
        <Reference
          key={`sentence ${at}`}
          title="Approved sentence"
          verb={whole ? 'Use' : 'Insert'}
          onUse={() => (whole ? onUse(whole) : onInsert(sentence.target))}
        >
          {pair(sentence)}
        </Reference>
      ))}
      {matches.map((match, at) => (
        <Reference
          key={`match ${at}`}
          title={`Fuzzy match, ${match.isApproved ? 'approved' : 'by a machine'}`}
          onUse={() => onUse(match.target)}
        >
          {pair(match, {})}
        </Reference>
      ))}
      {changes
        .slice(-SHOWN_CHANGES)
        .reverse()
        .map(({ before, ...change }) => (
          <Reference
            key={change.time}
            title={`${changeText(change)}${before ? '. Before:' : ''}`}
            onUse={before && (() => onUse(before))}
          >
            {before && <Marked content={before} language={to} labels={labels} />}
          </Reference>
        ))}
    </ul>
  );
}

interface ReferenceProps {
  readonly title: string;
  readonly verb?: string;
  readonly children: ComponentChildren;
  onUse?(): void;
}

function Reference({ title, verb = 'Use', children, onUse }: ReferenceProps): JSX.Element {
  return (
    <li class="reference">
      <div class="meta">
        <small>{title}</small>
        {onUse && (
          <button type="button" class="quiet" aria-label={`${verb}: ${title}`} onClick={onUse}>
            {verb}
          </button>
        )}
      </div>
      {children}
    </li>
  );
}
