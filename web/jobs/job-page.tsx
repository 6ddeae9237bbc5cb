import type { JSX } from 'preact';
import { useAction } from '../lib/action.ts';
import { call, download, get, type JobDetails } from '../lib/api.ts';
import { counted, languageList, languageName, moment } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { navigate } from '../lib/route.ts';
import { useSession } from '../lib/session.ts';
import { ActionButton } from '../parts/action-button.tsx';
import { Page } from '../parts/page.tsx';
import { Loaded, Problem } from '../parts/states.tsx';
import { OutputRow } from './output-row.tsx';
import { isRunning, StatusBadge, titleOf } from './status.tsx';

export function JobPage({ name }: { name: string }): JSX.Element {
  const path = `api/jobs/${name}`;
  const loading = useLoad(path, (signal) => get<JobDetails>(path, signal), { pollWhile: isRunning });
  const action = useAction();
  const mayAct = useSession().may('user');
  const job = loading.value;
  const delivered = job?.files.flatMap(({ outputs }) => outputs).filter((output) => output.delivered).length ?? 0;
  const retry = async (): Promise<void> => navigate(`jobs/${(await call<JobDetails>('POST', `${path}/retry`)).name}`);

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
        <ActionButton action={action} work={() => call('POST', `${path}/cancel`)}>
          Cancel
        </ActionButton>
      )}
      {mayAct && job.unfinished > 0 && (
        <ActionButton action={action} work={retry}>
          {`Retry ${counted(job.unfinished, 'translation')}`}
        </ActionButton>
      )}
      {delivered > 1 && (
        <ActionButton action={action} kind="primary" work={() => download(`${path}/zip`)}>
          Download all as a zip
        </ActionButton>
      )}
    </>
  );

  return (
    <Page title={job ? titleOf(job) : 'Job'} back={['jobs', 'Jobs']} lead={lead} actions={actions}>
      <div class="stack">
        <Problem error={action.error} />
        {job?.state === 'FAILED' && <Problem error={new Error(job.error)} />}
        <Loaded from={loading} what="the job">
          {(loaded) =>
            loaded.files.map((file) => (
              <section key={file.position} class="card">
                <h2>
                  <bdi>{file.name}</bdi>
                </h2>
                <ul class="outputs">
                  {file.outputs.map((output) => (
                    <OutputRow key={output.language} job={loaded} file={file} output={output} action={action} />
                  ))}
                </ul>
              </section>
            ))
          }
        </Loaded>
      </div>
    </Page>
  );
}
