// What the three batch routes share: submissions that wait, and end as a test decides.
import type { Reply } from '../double.ts';

export interface DeskBatch {
  readonly id: number;
  readonly label: string;
  readonly createdAt: number;
  readonly requests: { name: string; body: unknown }[];
  readonly run: (body: unknown) => Promise<Reply>;
  state: 'running' | 'complete' | 'expired' | 'failed';
  /** A request that expired has no reply. */
  readonly results: { name: string; reply?: Reply }[];
}

export const toJsonLines = (lines: object[]) => lines.map((line) => `${JSON.stringify(line)}\n`).join('');

export class BatchDesk {
  readonly submissions: DeskBatch[] = [];
  /** What a submission has become by the time that it is looked at. One that expires has run only its first request. */
  outcome: (submission: DeskBatch) => DeskBatch['state'] = () => 'complete';
  /** The next submission is accepted, and its confirmation is lost. */
  losesConfirmation = false;

  accept(
    label: string,
    requests: DeskBatch['requests'],
    run: DeskBatch['run'],
    view: (made: DeskBatch) => unknown,
  ): Reply {
    if (new Set(requests.map(({ name }) => name)).size < requests.length)
      return { status: 400, body: 'Duplicate ids.' };
    const id = this.submissions.length;
    this.submissions.push({ id, label, createdAt: Date.now(), requests, run, state: 'running', results: [] });
    if (!this.losesConfirmation) return { status: 200, body: view(this.submissions[id]) };
    this.losesConfirmation = false;
    return { status: 504, body: '' };
  }

  async look(id: number): Promise<DeskBatch> {
    const submission = this.submissions[id];
    if (submission.state !== 'running') return submission;
    const state = this.outcome(submission);
    for (const [at, { name, body }] of state === 'running' ? [] : submission.requests.entries()) {
      const isRun = state === 'complete' || (state === 'expired' && at === 0);
      submission.results.unshift({ name, reply: isRun ? await submission.run(body) : undefined });
    }
    submission.state = state;
    return submission;
  }
}
