import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useSession } from '../lib/session.ts';
import { Page } from '../parts/page.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { describe, useGlossaries } from './glossaries.ts';
import { NewGlossaryDialog } from './new-glossary-dialog.tsx';

export function GlossariesPage(): JSX.Element {
  const glossaries = useGlossaries();
  const [isAdding, setAdding] = useState(false);
  const mayEdit = useSession().may('editor');
  const actions = mayEdit && (
    <button type="button" class="primary" onClick={() => setAdding(true)}>
      New glossary
    </button>
  );
  return (
    <Page title="Glossaries" lead="Your terms, held on every provider." actions={actions}>
      <Loaded from={glossaries} what="the glossaries">
        {(all) => (
          <>
            {all.length === 0 && (
              <Empty title="No glossaries yet">
                {mayEdit
                  ? 'Choose “New glossary” to upload a list of terms, or to start an empty one.'
                  : 'Ask an editor to upload one.'}
              </Empty>
            )}
            <ul class="rows">
              {all.map((glossary) => (
                <li key={glossary.id}>
                  <div>
                    <a class="title" href={`#/glossaries/${glossary.id}`}>
                      <bdi>{glossary.displayName}</bdi>
                    </a>
                    <small>{describe(glossary)}</small>
                  </div>
                </li>
              ))}
            </ul>
          </>
        )}
      </Loaded>
      {isAdding && <NewGlossaryDialog onClose={() => setAdding(false)} />}
    </Page>
  );
}
