import type { JSX } from 'preact';
import type { TextTranslation } from '../lib/api.ts';
import { languageName } from '../lib/format.ts';
import { CopyButton } from '../parts/copy-button.tsx';
import { Remarks } from '../parts/remarks.tsx';

export function TextResults({ translations }: { translations: readonly TextTranslation[] }): JSX.Element {
  return (
    <ul class="stack">
      {translations.map(({ language, text, failure, warnings }) => (
        <li key={language} class="stack tight">
          <div class="actions apart">
            <h3>{languageName(language)}</h3>
            {text !== undefined && <CopyButton text={text} label={`Copy the ${languageName(language)} translation`} />}
          </div>
          {text !== undefined && (
            <p class="result" dir="auto" lang={language}>
              {text}
            </p>
          )}
          <Remarks kind="bad" label="Failures" remarks={failure ? [{ text: failure }] : []} />
          <Remarks kind="warn" label="Warnings" remarks={warnings.map((warning) => ({ text: warning }))} />
        </li>
      ))}
    </ul>
  );
}
