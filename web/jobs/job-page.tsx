import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useAction } from '../lib/action.ts';
import { call, download, get, type JobDetails } from '../lib/api.ts';
import { count, counted, duration, languageList, languageName, moment } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { useSession } from '../lib/session.ts';
import { ActionButton } from '../parts/action-button.tsx';
import { costFigure, Figures } from '../parts/figures.tsx';
import { Page } from '../parts/page.tsx';
import { Loaded, Problem, Waiting } from '../parts/states.tsx';
import { FileCard } from './file-card.tsx';
import { RetryDialog } from './retry-dialog.tsx';
import { isRunning, StatusBadge, titleOf } from './status.tsx';

export function JobPage({ name }: { name: string }): JSX.Element {
  const path = `api/jobs/${name}`;
  const loading = useLoad(path, (signal) => get<JobDetails>(path, signal), { pollWhile: isRunning });
  const [isRetrying, setRetrying] = useState(false);
  const action = useAction();
  const mayAct = useSession().may('user');
  const job = loading.value;
  const delivered = job?.files.flatMap(({ outputs }) => outputs).filter((output) => output.delivered).length ?? 0;

  const lead = job && (
    <>
      <span role="status">
        <StatusBadge job={job} />
      </span>
      {` ${job.source ? `${languageName(job.source)} into` : 'Into'} ${languageList(job.targets)} · ${moment(job.createdAt)}`}
    </>
  );
  const actions = job && (
    <>
      {mayAct && job.state === 'RUNNING' && (
        <ActionButton key="cancel" action={action} work={() => call('POST', `${path}/cancel`)}>
          Cancel
        </ActionButton>
      )}
      {mayAct && job.unfinished > 0 && (
        <button key="retry" type="button" onClick={() => setRetrying(true)}>
          {`Retry ${counted(job.unfinished, 'translation')}`}
        </button>
      )}
      {delivered > 1 && (
        <ActionButton key="zip" action={action} kind="primary" work={() => download(`${path}/zip`)}>
          Download all as a zip
        </ActionButton>
      )}
    </>
  );

  return (
    <Page title={job ? titleOf(job) : 'Job'} back={['jobs', 'Jobs']} lead={lead} actions={actions}>
      <div class="stack">
        <Problem error={action.error} />
        <Loaded from={loading} what="the job">
          {(loaded) => (
            <>
              <Overview job={loaded} />
              {loaded.files.map((file) => (
                <FileCard key={file.position} job={loaded} file={file} onChanged={loading.reload} />
              ))}
            </>
          )}
        </Loaded>
      </div>
      {job && isRetrying && <RetryDialog job={job} onStarted={loading.reload} onClose={() => setRetrying(false)} />}
    </Page>
  );
}

function Overview({ job }: { job: JobDetails }): JSX.Element {
  const { spent, delay, stoppedBy } = job;
  const secondsLeft = useSecondsLeft(job);
  return (
    <div class="card stack overview">
      <Figures
        figures={[
          ['Bought', count(spent.characters), 'characters'],
          isRunning(job)
            ? ['Saved', '…', 'counted when the job ends']
            : ['Saved', count(spent.reused), 'repeated or remembered'],
          spent.characters > 0 ? costFigure(spent.cost) : ['Cost', 'None', 'nothing was billed'],
        ]}
      />
      {isRunning(job) && <Waiting>{activityOf(job)}</Waiting>}
      {!delay && secondsLeft !== undefined && <p class="muted">{`About ${duration(secondsLeft)} left.`}</p>}
      <Problem error={stoppedBy ? new Error(stoppedBy) : undefined} />
    </div>
  );
}

function activityOf({ state, delay, files }: JobDetails): string {
  if (state === 'CANCELLING') return 'Stopping…';
  if (files.some(({ characters }) => characters === undefined)) return 'Waiting for a worker to read the files…';
  return delay?.message ?? 'Translating…';
}

/** At the speed since this view first saw the job move. */
function useSecondsLeft(job: JobDetails): number | undefined {
  const { total, translated, failed } = job.characters;
  const now = { time: Date.now(), done: translated + failed };
  const first = useRef<typeof now | undefined>(undefined);
  first.current = isRunning(job) && now.done > 0 ? (first.current ?? now) : undefined;
  if (!first.current || now.done <= first.current.done) return undefined;
  return ((now.time - first.current.time) / 1000) * ((total - now.done) / (now.done - first.current.done));
}
