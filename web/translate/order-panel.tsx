import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { useAction } from '../lib/action.ts';
import {
  call,
  type Delay,
  get,
  type JobDetails,
  type Order,
  type OrderEstimate,
  type ProviderOffer,
  type TextTranslation,
} from '../lib/api.ts';
import { useLoad } from '../lib/load.ts';
import { navigate } from '../lib/route.ts';
import { useSession } from '../lib/session.ts';
import { ActionButton } from '../parts/action-button.tsx';
import { Empty, Problem, Waiting } from '../parts/states.tsx';
import { useDraft } from './draft.ts';
import { EstimateView } from './estimate-view.tsx';
import { formatOptionsFor, optionLabel } from './option-fields.tsx';
import { readinessOf } from './order.ts';
import { TextResults } from './text-results.tsx';

const TYPING_PAUSE_MS = 400;

/** The estimate and the button that spends it. Once typed text is translated, the translation takes their place. */
export function OrderPanel({ offer }: { offer: ProviderOffer | undefined }): JSX.Element {
  const session = useSession();
  const [draft, store] = useDraft();
  const heading = useRef<HTMLHeadingElement>(null);
  const start = useAction();
  const readiness = readinessOf(draft, offer, session);
  const order = 'order' in readiness ? readiness.order : undefined;
  const key = JSON.stringify(order ?? null);
  const translations = draft.result?.of === key ? draft.result.translations : undefined;
  const isTranslated = translations?.every(({ failure }) => !failure) ?? false;
  const loading = useLoad(
    `${isTranslated} ${key}`,
    async (signal) =>
      order && !isTranslated ? call<OrderEstimate>('POST', 'api/estimates', order, signal) : undefined,
    { delayMs: TYPING_PAUSE_MS },
  );
  const estimate = order && !translations ? loading.value : undefined;

  async function translateText(asked: Order): Promise<void> {
    const answer = await call<{ translations: TextTranslation[] }>('POST', 'api/translations', asked);
    store.change({ result: { of: key, translations: answer.translations } });
    if (store.draft.text === asked.text) heading.current?.focus();
  }

  async function startJob(asked: Order): Promise<void> {
    const { name } = await call<JobDetails>('POST', 'api/jobs', asked);
    store.change({ uploads: store.draft.uploads.filter(({ id }) => !asked.uploads?.includes(id)) });
    navigate(`jobs/${name}`);
  }

  const fields = Object.fromEntries(formatOptionsFor(draft, session).map(([name]) => [name, optionLabel(name)]));
  const mayStart = order && !loading.busy && loading.value?.totals.segments && !loading.value.refusal;
  return (
    <section class="card stack" aria-labelledby="outcome" aria-busy={order && !translations && loading.busy}>
      <h2 ref={heading} id="outcome" tabIndex={-1}>
        {translations ? 'Translation' : 'Estimate'}
      </h2>
      {'waitingFor' in readiness && <Empty title="Nothing to estimate yet">{readiness.waitingFor}</Empty>}
      {'problem' in readiness && <Problem error={new Error(readiness.problem)} />}
      {translations && <TextResults translations={translations} />}
      {order && <Problem error={loading.error} retry={loading.reload} />}
      {estimate && <EstimateView estimate={estimate} fields={fields} />}
      {order && !translations && !estimate && loading.busy && <Waiting>Counting…</Waiting>}
      {start.busy && order?.text && <TextDelay />}
      <Problem error={start.error} />
      {!isTranslated && (
        <ActionButton
          action={start}
          kind="primary"
          disabled={!mayStart}
          work={async () => order && (order.uploads ? startJob(order) : translateText(order))}
        >
          {translations ? 'Try again' : 'Translate'}
        </ActionButton>
      )}
    </section>
  );
}

/** Says what a text is waiting for, once it takes more than a moment. */
function TextDelay(): JSX.Element {
  const path = 'api/translations/delay';
  const { value } = useLoad(path, (signal) => get<{ delay?: Delay }>(path, signal), {
    delayMs: 500,
    pollWhile: () => true,
  });
  return <Waiting>{value?.delay?.message ?? 'Translating…'}</Waiting>;
}
