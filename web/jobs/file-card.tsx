import type { JSX } from 'preact';
import { type Action, useAction } from '../lib/action.ts';
import { call, download, type FileView, type JobDetails, type OutputView } from '../lib/api.ts';
import { languageName } from '../lib/format.ts';
import { useSession } from '../lib/session.ts';
import { ActionButton } from '../parts/action-button.tsx';
import { Remarks } from '../parts/remarks.tsx';
import { Problem } from '../parts/states.tsx';
import { isRunning } from './status.tsx';

interface FileCardProps {
  readonly job: JobDetails;
  readonly file: FileView;
  onChanged(): void;
}

export function FileCard({ job, file, onChanged }: FileCardProps): JSX.Element {
  const action = useAction();
  const mayDrop = useSession().may('user') && !isRunning(job) && (file.dropped || file.unfinished);
  const toggle = (): Promise<void> =>
    call('PATCH', `api/jobs/${job.name}/files/${file.position}`, { dropped: !file.dropped }).then(onChanged);
  const verb = file.dropped ? 'Restore' : 'Drop';
  return (
    <section class="card">
      <div class="actions apart">
        <h2>
          <bdi>{file.name}</bdi>
        </h2>
        {mayDrop && (
          <ActionButton action={action} kind="quiet" label={`${verb} ${file.name}`} work={toggle}>
            {verb}
          </ActionButton>
        )}
      </div>
      {file.dropped && <small>Dropped: the job no longer waits for what this file lacks.</small>}
      <Problem error={action.error} />
      <ul class="outputs">
        {file.outputs.map((output) => (
          <OutputRow key={output.language} job={job} file={file} output={output} action={action} />
        ))}
      </ul>
    </section>
  );
}

interface OutputRowProps extends Pick<FileCardProps, 'job' | 'file'> {
  readonly output: OutputView;
  readonly action: Action;
}

function OutputRow({ job, file, output, action }: OutputRowProps): JSX.Element {
  const { language, reached, settled, delivered, failures } = output;
  const which = `${file.name} in ${languageName(language)}`;
  const share = delivered && failures.length === 0 ? 1 : Math.min(1, reached / Math.max(1, file.characters ?? 0));
  const isShort = !delivered || failures.length > 0;
  return (
    <li>
      <span class="strong">{languageName(language)}</span>
      <progress value={share} aria-label={which} />
      <div class="actions end">
        {isShort && <small>{progressOf(output, Math.floor(share * 100), isRunning(job))}</small>}
        {(delivered || (settled && Boolean(file.characters))) && (
          <a class="button" href={`#/jobs/${job.name}/${file.position}/${language}`} aria-label={`Review ${which}`}>
            Review
          </a>
        )}
        {delivered && (
          <ActionButton
            action={action}
            label={`Download ${which}`}
            work={() => download(`api/jobs/${job.name}/files/${file.position}/${language}`)}
          >
            Download
          </ActionButton>
        )}
      </div>
      <Remarks
        kind={file.dropped ? 'warn' : 'bad'}
        label="Failures"
        remarks={failures.map(({ id, reason }) => ({ place: id, text: reason }))}
      />
    </li>
  );
}

function progressOf({ reached, settled, delivered }: OutputView, percent: number, isJobRunning: boolean): string {
  if (delivered || (isJobRunning && !settled)) return `${percent}%`;
  if (reached === 0) return settled ? 'Failed' : 'Not started';
  return `${settled ? 'Failed' : 'Stopped'} at ${percent}%`;
}
