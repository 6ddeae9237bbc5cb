import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call, type ReplacementOutcome } from '../lib/api.ts';
import { counted, languageName } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { Dialog } from '../parts/dialog.tsx';
import { Checkbox, Input } from '../parts/fields.tsx';
import { Problem } from '../parts/states.tsx';
import { Marked } from './marked.tsx';

interface ReplaceDialogProps {
  readonly job: string;
  readonly language: string;
  onReplaced(outcome: ReplacementOutcome): void;
  onClose(): void;
}

const TYPING_PAUSE_MS = 250;

export function ReplaceDialog({ job, language, onReplaced, onClose }: ReplaceDialogProps): JSX.Element {
  const [order, setOrder] = useState({ language, find: '', replace: '', matchCase: true, wholeWords: true });
  const change = (changed: Partial<typeof order>): void => setOrder((earlier) => ({ ...earlier, ...changed }));
  const send = (apply: boolean, signal?: AbortSignal): Promise<ReplacementOutcome> =>
    call('POST', `api/jobs/${job}/replacements`, { ...order, apply }, signal);
  const preview = useLoad(JSON.stringify(order), async (signal) => (order.find ? send(false, signal) : undefined), {
    delayMs: TYPING_PAUSE_MS,
  });
  const outcome = preview.value;
  return (
    <Dialog
      title="Find and replace"
      verb="Replace all"
      wide
      blocked={preview.busy || !outcome?.segments}
      onSubmit={() => send(true).then(onReplaced)}
      onClose={onClose}
    >
      <p class="muted">{`In the ${languageName(language)} of all of the job’s files. Each segment that changes is approved.`}</p>
      <div class="pair">
        <Input label="Find" lang={language} onType={(find) => change({ find })} />
        <Input label="Replace with" lang={language} onType={(replace) => change({ replace })} />
        <Checkbox label="Match case" checked={order.matchCase} onToggle={(matchCase) => change({ matchCase })} />
        <Checkbox label="Whole words" checked={order.wholeWords} onToggle={(wholeWords) => change({ wholeWords })} />
      </div>
      <Problem error={preview.error} />
      <p role="status">{outcome && replacementText(outcome, 'will change')}</p>
      <ul class="references" aria-label="Examples">
        {outcome?.examples.map(({ before, after, labels }, at) => (
          <li key={at} class="reference">
            <Marked content={before} language={language} labels={labels} kind="muted" />
            <Marked content={after} language={language} labels={labels} />
          </li>
        ))}
      </ul>
    </Dialog>
  );
}

export function replacementText({ segments, files, skipped }: ReplacementOutcome, verb: string): string {
  const changed =
    segments > 0 ? `${counted(segments, 'segment')} in ${counted(files, 'file')} ${verb}.` : 'Nothing to replace.';
  return skipped > 0
    ? `${changed} Left alone, since words or a placeholder would be damaged: ${counted(skipped, 'segment')}.`
    : changed;
}
