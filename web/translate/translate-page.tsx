import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useAction } from '../lib/action.ts';
import { call, type Estimate, type JobDetails, TYPED_TEXT, type Upload, upload } from '../lib/api.ts';
import { useLoad } from '../lib/load.ts';
import { navigate } from '../lib/route.ts';
import { useSession } from '../lib/session.ts';
import { ActionButton } from '../parts/action-button.tsx';
import { Page } from '../parts/page.tsx';
import { Empty, Problem, Waiting } from '../parts/states.tsx';
import { useChoices } from './choices.ts';
import { EstimateView } from './estimate-view.tsx';
import { FilePicker } from './file-picker.tsx';
import { LanguagePicker } from './language-picker.tsx';

const TYPING_PAUSE_MS = 500;

export function TranslatePage(): JSX.Element {
  const session = useSession();
  const [text, setText] = useState('');
  const [files, setFiles] = useState<readonly Upload[]>([]);
  const [choices, setChoices] = useChoices();
  const typed = useRef<{ text: string; id: string } | undefined>(undefined);
  const start = useAction();
  const isReady = (text.trim() !== '' || files.length > 0) && choices.targets.length > 0;

  async function order(): Promise<object> {
    const uploads = files.map(({ id }) => id);
    if (text.trim() === '') return { ...choices, uploads };
    const sent =
      typed.current?.text === text ? typed.current : { text, ...(await upload(new File([text], TYPED_TEXT))) };
    typed.current = sent;
    return { ...choices, uploads: [sent.id, ...uploads] };
  }

  const estimate = useLoad(
    JSON.stringify([text, files, choices]),
    async (signal) => (isReady ? call<Estimate>('POST', 'api/estimates', await order(), signal) : undefined),
    { delayMs: TYPING_PAUSE_MS },
  );

  async function translate(): Promise<void> {
    navigate(`jobs/${(await call<JobDetails>('POST', 'api/jobs', await order())).name}`);
  }

  if (!session.may('user')) {
    return (
      <Page title="Translate">
        <Empty title="Your key can only look">Ask the administrator for a key with the role “user” to translate.</Empty>
      </Page>
    );
  }
  return (
    <Page title="Translate" lead="Type some text or add files. You see the bill before anything is spent.">
      <div class="split">
        <div class="card stack">
          <div class="field">
            <label for="text">Text</label>
            <textarea
              id="text"
              dir="auto"
              rows={5}
              placeholder="Type or paste here"
              value={text}
              onInput={({ currentTarget }) => setText(currentTarget.value)}
            />
          </div>
          <FilePicker files={files} onChange={setFiles} />
          <LanguagePicker choices={choices} onChange={setChoices} />
        </div>
        <section class="card stack" aria-labelledby="estimate" aria-busy={isReady && estimate.busy}>
          <h2 id="estimate">Estimate</h2>
          {!isReady && (
            <Empty title="Nothing to estimate yet">Add text or a file, and pick a language under “Into”.</Empty>
          )}
          {isReady && <Problem error={estimate.error} retry={estimate.reload} />}
          {isReady &&
            (estimate.value ? (
              <EstimateView estimate={estimate.value} />
            ) : (
              estimate.busy && <Waiting>Counting…</Waiting>
            ))}
          <Problem error={start.error} />
          <ActionButton
            action={start}
            kind="primary"
            work={translate}
            disabled={!isReady || estimate.busy || !estimate.value?.totals.segments}
          >
            Translate
          </ActionButton>
        </section>
      </div>
    </Page>
  );
}
