import type { JSX } from 'preact';
import type { Action } from '../lib/action.ts';
import { download, type FileView, getText, type JobDetails, type OutputView, TYPED_TEXT } from '../lib/api.ts';
import { languageName } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { ActionButton } from '../parts/action-button.tsx';
import { Loaded } from '../parts/states.tsx';
import { isRunning } from './status.tsx';

const MOST_PLACES = 5;

interface OutputRowProps {
  readonly job: JobDetails;
  readonly file: FileView;
  readonly output: OutputView;
  readonly action: Action;
}

export function OutputRow({ job, file, output, action }: OutputRowProps): JSX.Element {
  const { language, translated, settled, delivered, failures } = output;
  const place = `jobs/${job.name}/files/${file.position}/${language}`;
  const which = `${file.name} in ${languageName(language)}`;
  const share = delivered && failures.length === 0 ? 1 : translated / Math.max(1, file.characters ?? 0);
  const stopped = settled ? 'Failed' : 'Not started';
  return (
    <li>
      <span class="strong">{languageName(language)}</span>
      <progress value={share} aria-label={which} />
      <div class="actions end">
        {!delivered && <small>{isRunning(job) && !settled ? `${Math.floor(share * 100)}%` : stopped}</small>}
        {delivered && (
          <>
            <a class="button" href={`#/jobs/${job.name}/${file.position}/${language}`} aria-label={`Review ${which}`}>
              Review
            </a>
            <ActionButton action={action} label={`Download ${which}`} work={() => download(`api/${place}`)}>
              Download
            </ActionButton>
          </>
        )}
      </div>
      {delivered && file.name === TYPED_TEXT && <TypedResult path={`api/${place}`} language={language} />}
      {[...new Set(failures.map(({ reason }) => reason))].map((reason) => {
        const ids = failures.flatMap((failure) => (failure.reason === reason && failure.id) || []);
        return (
          <p key={reason} class="notice bad whole">
            <span>
              {ids.length > 0 && (
                <bdi class="strong">{`${ids.slice(0, MOST_PLACES).join(', ')}${ids.length > MOST_PLACES ? ' and others' : ''}: `}</bdi>
              )}
              {reason}
            </span>
          </p>
        );
      })}
    </li>
  );
}

function TypedResult({ path, language }: { path: string; language: string }): JSX.Element {
  const text = useLoad(path, (signal) => getText(path, signal));
  return (
    <div class="whole">
      <Loaded from={text} what="the translation">
        {(translation) => (
          <p class="result" dir="auto" lang={language}>
            {translation}
          </p>
        )}
      </Loaded>
    </div>
  );
}
