import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call, type GlossaryView, upload } from '../lib/api.ts';
import { navigate } from '../lib/route.ts';
import { useSession } from '../lib/session.ts';
import { Dialog } from '../parts/dialog.tsx';
import { type Choice, Input, languageChoices, Select } from '../parts/fields.tsx';
import { Page } from '../parts/page.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { describe, useGlossaries } from './glossaries.ts';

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
      {isAdding && <NewGlossary onClose={() => setAdding(false)} />}
    </Page>
  );
}

function NewGlossary({ onClose }: { onClose(): void }): JSX.Element {
  const choices: Choice[] = [
    ['', 'As the file says'],
    ...languageChoices(useSession().languages.map(({ tag }) => tag)),
  ];

  async function create(field: (name: string) => string, form: FormData): Promise<void> {
    const file = form.get('file') as File;
    const languages = [field('source'), field('target')].filter(Boolean);
    if (languages.length === 1) throw new Error('Pick both languages, or neither.');
    const draft = {
      name: field('name') || file.name.replace(/\.\w+$/, '') || 'Glossary',
      upload: file.name ? (await upload(file)).id : undefined,
      languages: languages.length > 0 ? languages : undefined,
    };
    navigate(`glossaries/${(await call<GlossaryView>('POST', 'api/glossaries', draft)).id}`);
  }

  return (
    <Dialog title="New glossary" verb="Create" onSubmit={create} onClose={onClose}>
      <Input label="Name" name="name" />
      <Input
        label="File"
        name="file"
        type="file"
        hint="Excel, CSV, TSV, TMX, TBX or YAML. Without a file, it starts empty."
      />
      <div class="pair">
        <Select label="Source language" name="source" choices={choices} />
        <Select label="Target language" name="target" choices={choices} />
      </div>
    </Dialog>
  );
}
