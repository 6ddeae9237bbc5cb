import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useAction } from '../lib/action.ts';
import { call, type JobDetails, type OrderEstimate, type Retry, upload } from '../lib/api.ts';
import { COST_CAP_ADVICE, parseDollars } from '../lib/dollars.ts';
import { useLoad } from '../lib/load.ts';
import { Dialog } from '../parts/dialog.tsx';
import { Input } from '../parts/fields.tsx';
import { Problem, Waiting } from '../parts/states.tsx';
import { EstimateView } from '../translate/estimate-view.tsx';

interface RetryDialogProps {
  readonly job: JobDetails;
  onStarted(): void;
  onClose(): void;
}

/** Shows what a retry would spend, and takes mended files in place of broken ones. */
export function RetryDialog({ job, onStarted, onClose }: RetryDialogProps): JSX.Element {
  const path = `api/jobs/${job.name}/retry`;
  const [replacements, setReplacements] = useState<Retry['replacements']>({});
  const [costCap, setCostCap] = useState(job.maxCost === undefined ? '' : String(job.maxCost));
  const uploading = useAction();
  const maxCost = parseDollars(costCap);
  const retry: Retry = { replacements, maxCost: maxCost ?? null };
  const isReady = !uploading.busy && !uploading.error && !Number.isNaN(maxCost);
  const loading = useLoad(
    JSON.stringify([isReady, retry]),
    async (signal) => (isReady ? call<OrderEstimate>('POST', `${path}/estimate`, retry, signal) : undefined),
    { delayMs: 200 },
  );
  const estimate = loading.value;
  const replaceable = job.files.filter(({ unfinished, dropped }) => unfinished && !dropped);
  const replacing = useRef<HTMLDetailsElement>(null);
  const hasBrokenFile = estimate?.failures.some(({ file }) => file);
  useEffect(() => {
    if (hasBrokenFile) replacing.current?.setAttribute('open', '');
  }, [hasBrokenFile]);

  function replace(position: number, name: string, file: File | undefined): void {
    void uploading.run(async () => {
      const id = file && (await upload(file, name.includes('://') ? '' : name.split('/').slice(0, -1).join('/'))).id;
      setReplacements(({ [position]: _, ...others }) => (id ? { ...others, [position]: id } : others));
    });
  }

  const blocked = !isReady || loading.busy || !estimate || estimate.refusal !== undefined;
  return (
    <Dialog
      title="Retry the job"
      verb="Retry"
      blocked={blocked}
      onSubmit={() => call('POST', path, retry).then(onStarted)}
      onClose={onClose}
    >
      <section class="stack" aria-label="Estimate" aria-busy={loading.busy}>
        {estimate && <EstimateView estimate={estimate} />}
        {!estimate && (loading.busy || uploading.busy) && (
          <Waiting>{uploading.busy ? 'Uploading…' : 'Counting…'}</Waiting>
        )}
        <Problem error={loading.error} retry={loading.reload} />
        <Problem error={Number.isNaN(maxCost) ? new Error(COST_CAP_ADVICE) : uploading.error} />
      </section>
      {job.maxCost !== undefined && (
        <Input
          label="Cost cap"
          inputMode="decimal"
          value={costCap}
          hint="In US dollars, for this retry."
          onType={setCostCap}
        />
      )}
      <details ref={replacing}>
        <summary>Replace a broken file</summary>
        <div class="stack">
          {replaceable.map(({ position, name }) => (
            <Input
              key={position}
              type="file"
              label={`In place of ${name}`}
              onFile={(file) => replace(position, name, file)}
            />
          ))}
        </div>
      </details>
    </Dialog>
  );
}
