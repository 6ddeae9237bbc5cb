import type { JSX } from 'preact';
import { get, type ProviderOffer } from '../lib/api.ts';
import { useLoad } from '../lib/load.ts';
import { TextArea } from '../parts/fields.tsx';
import { Page } from '../parts/page.tsx';
import { Problem } from '../parts/states.tsx';
import { type Draft, useDraft } from './draft.ts';
import { FilePicker } from './file-picker.tsx';
import { LanguageFields } from './language-fields.tsx';
import { OptionFields } from './option-fields.tsx';
import { OrderPanel } from './order-panel.tsx';

const MODES: readonly (readonly [Draft['mode'], string])[] = [
  ['text', 'Text'],
  ['files', 'Files'],
];

export function TranslatePage(): JSX.Element {
  const [{ mode, text, settings }, store] = useDraft();
  const path = `api/providers?source=${settings.source ?? ''}`;
  const loading = useLoad(path, (signal) => get<{ offers: ProviderOffer[] }>(path, signal));
  const offers = loading.value?.offers ?? [];
  const offer = offers.find(({ model }) => model === settings.model);

  return (
    <Page title="Translate" lead="Type some text or add files. You see the bill before anything is spent.">
      <div class="split">
        {/* biome-ignore lint/a11y/noStaticElementInteractions: dragging is a shortcut for the Files button */}
        <div
          class="card stack"
          onDragEnter={({ dataTransfer }) => dataTransfer?.types.includes('Files') && store.change({ mode: 'files' })}
        >
          <div class="switch">
            {MODES.map(([name, label]) => (
              <button
                key={name}
                type="button"
                aria-pressed={name === mode}
                onClick={() => store.change({ mode: name })}
              >
                {label}
              </button>
            ))}
          </div>
          {mode === 'text' ? (
            <TextArea
              label="Text to translate"
              rows={7}
              placeholder="Type or paste here"
              value={text}
              onType={(typed) => store.change({ text: typed })}
            />
          ) : (
            <FilePicker />
          )}
          <Problem error={loading.error} retry={loading.reload} />
          <LanguageFields offers={offers} />
          <OptionFields offer={offer} />
        </div>
        <OrderPanel offer={loading.busy ? undefined : offer} />
      </div>
    </Page>
  );
}
