import type { JSX } from 'preact';
import { useGlossaries } from '../glossaries/glossaries.ts';
import type { ProviderOffer } from '../lib/api.ts';
import { Checkbox, type Choice, languageChoices, Select } from '../parts/fields.tsx';
import { type Draft, useDraft } from './draft.ts';
import { TargetPicker } from './target-picker.tsx';

/** The languages, the glossary and the provider. The languages on offer are those of the provider. */
export function LanguageFields({ offers }: { offers: readonly ProviderOffer[] }): JSX.Element {
  const [{ settings }, store] = useDraft();
  const { source, targets, glossary, ignoreCase = false, model } = settings;
  const glossaries = useGlossaries().value ?? [];
  const offer = offers.find((candidate) => candidate.model === model);
  const change = (changes: Partial<Draft['settings']>): void => store.change({ settings: { ...settings, ...changes } });
  const sources = new Set([...(offer?.sources ?? []), ...(source ? [source] : [])]);

  function chooseGlossary(id: string): void {
    const chosen = glossaries.find((candidate) => String(candidate.id) === id);
    change({ glossary: chosen?.id, source: source ?? chosen?.languages[0] });
  }

  return (
    <>
      <div class="pair">
        <Select
          label="From"
          value={source ?? ''}
          choices={[['', 'Detect the language'], ...languageChoices([...sources])]}
          onChoose={(tag) => change({ source: tag || undefined })}
        />
        <TargetPicker offered={offer?.targets ?? []} targets={targets} onChange={(tags) => change({ targets: tags })} />
      </div>
      <div class="pair">
        <Select
          label="Glossary"
          value={String(glossary ?? '')}
          choices={[['', 'None'], ...glossaries.map(({ id, displayName }): Choice => [String(id), displayName])]}
          onChoose={chooseGlossary}
        />
        <Select
          label="Provider"
          value={model ?? ''}
          choices={offers.map(choiceOf)}
          onChoose={(name) => change({ model: name || undefined })}
        />
      </div>
      {glossary !== undefined && (
        <Checkbox
          label="Match terms in any letter case"
          checked={ignoreCase}
          onToggle={(isOn) => change({ ignoreCase: isOn })}
        />
      )}
    </>
  );
}

function choiceOf({ model, providers, problem }: ProviderOffer): Choice {
  return [model ?? '', `${model ?? `Default (${providers.join(', ')})`}${problem ? ', not set up' : ''}`];
}
