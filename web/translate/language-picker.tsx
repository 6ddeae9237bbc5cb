import type { JSX } from 'preact';
import { useGlossaries } from '../glossaries/glossaries.ts';
import { counted, languageName } from '../lib/format.ts';
import { useSession } from '../lib/session.ts';
import { type Choice, languageChoices, Select } from '../parts/fields.tsx';
import type { Choices } from './choices.ts';

export function LanguagePicker({
  choices,
  onChange,
}: {
  choices: Choices;
  onChange(choices: Choices): void;
}): JSX.Element {
  const { languages, models, provider, limits } = useSession();
  const { source, targets, glossary, ignoreCase, model } = choices;
  const glossaries = useGlossaries().value ?? [];
  const change = (part: Partial<Choices>): void => onChange({ ...choices, ...part });
  const sources = new Set([
    ...languages.filter(({ isSource }) => isSource).map(({ tag }) => tag),
    ...(source ? [source] : []),
  ]);
  const isFull = targets.length >= limits.batchTargets;
  const others = isFull ? [] : languageChoices(languages.map(({ tag }) => tag).filter((tag) => !targets.includes(tag)));

  function addTarget(tag: string): void {
    if (tag) change({ targets: [...targets, tag] });
  }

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
        <Select
          label="Into"
          hint={
            isFull
              ? `A job takes at most ${counted(limits.batchTargets, 'language')}. Remove one to add another.`
              : undefined
          }
          value=""
          choices={[['', 'Add a language…'], ...others]}
          onChoose={addTarget}
        />
      </div>
      {targets.length > 0 && (
        <ul class="tags" aria-label="Target languages">
          {targets.map((tag) => (
            <li key={tag}>
              <button
                type="button"
                aria-label={`Remove ${languageName(tag)}`}
                onClick={() => change({ targets: targets.filter((other) => other !== tag) })}
              >
                {languageName(tag)}
              </button>
            </li>
          ))}
        </ul>
      )}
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
          choices={[['', `Default (${provider})`], ...models.map((name): Choice => [name, name])]}
          onChoose={(name) => change({ model: name || undefined })}
        />
      </div>
      {glossary !== undefined && (
        <label class="check">
          <input
            type="checkbox"
            checked={ignoreCase}
            onChange={({ currentTarget }) => change({ ignoreCase: currentTarget.checked })}
          />
          Match terms in any letter case
        </label>
      )}
    </>
  );
}
