import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { get, type JobSummary } from '../lib/api.ts';
import { counted, languageList, moment } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { Page } from '../parts/page.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { isRunning, StatusBadge, titleOf } from './status.tsx';

interface JobList {
  readonly jobs: readonly JobSummary[];
  readonly more: boolean;
}

export function JobsPage(): JSX.Element {
  const [cursors, setCursors] = useState<readonly number[]>([]);
  const path = cursors.length > 0 ? `api/jobs?before=${cursors.at(-1)}` : 'api/jobs';
  const list = useLoad(path, (signal) => get<JobList>(path, signal), { pollWhile: ({ jobs }) => jobs.some(isRunning) });
  return (
    <Page title="Jobs" lead="Every batch of this project, from this page or from a program.">
      <Loaded from={list} what="the jobs">
        {({ jobs, more }) => (
          <>
            {jobs.length === 0 && (
              <Empty title="No jobs yet">
                <a href="#/">Translate something</a>, and it will be listed here.
              </Empty>
            )}
            <ul class="rows">
              {jobs.map((job) => (
                <li key={job.name}>
                  <div>
                    <a class="title" href={`#/jobs/${job.name}`}>
                      <bdi>{titleOf(job)}</bdi>
                    </a>
                    <small>{`${languageList(job.targets)} · ${counted(job.characters.total, 'character')} · ${moment(job.createdAt)}`}</small>
                  </div>
                  <StatusBadge job={job} />
                </li>
              ))}
            </ul>
            <div class="actions end">
              {cursors.length > 0 && (
                <button type="button" onClick={() => setCursors(cursors.slice(0, -1))}>
                  Newer
                </button>
              )}
              {more && (
                <button type="button" onClick={() => setCursors([...cursors, jobs.at(-1)?.cursor ?? 0])}>
                  Older
                </button>
              )}
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}
