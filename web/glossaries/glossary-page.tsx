import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call, download, type GlossaryView } from '../lib/api.ts';
import { navigate } from '../lib/route.ts';
import { useSession } from '../lib/session.ts';
import { Dialog } from '../parts/dialog.tsx';
import { type Choice, Input, Select } from '../parts/fields.tsx';
import { Page } from '../parts/page.tsx';
import { Empty, Loaded } from '../parts/states.tsx';
import { EntryDialog } from './entry-dialog.tsx';
import { type Entry, EntryTable } from './entry-table.tsx';
import { describe, useGlossaries } from './glossaries.ts';

const FORMATS: readonly Choice[] = [
  ['xlsx', 'Excel workbook'],
  ['csv', 'CSV'],
  ['tsv', 'TSV'],
  ['tbx', 'TBX'],
  ['tmx', 'TMX'],
  ['yaml', 'YAML'],
];

type Opened = 'add' | 'export' | 'delete' | Entry;

export function GlossaryPage({ id }: { id: number }): JSX.Element {
  const glossaries = useGlossaries();
  const glossary = glossaries.value?.find((candidate) => candidate.id === id);
  const [search, setSearch] = useState('');
  const [edits, setEdits] = useState(0);
  const [opened, setOpened] = useState<Opened>();
  const mayEdit = useSession().may('editor');

  function changed(): void {
    setEdits(edits + 1);
    glossaries.reload();
  }

  const button = (opens: Opened, label: string, kind?: string): JSX.Element => (
    <button type="button" class={kind} onClick={() => setOpened(opens)}>
      {label}
    </button>
  );
  const actions = glossary && (
    <>
      {mayEdit && button('delete', 'Delete')}
      {button('export', 'Export')}
      {mayEdit && button('add', 'Add an entry', 'primary')}
    </>
  );

  return (
    <Page
      title={glossary?.displayName ?? 'Glossary'}
      back={['glossaries', 'Glossaries']}
      lead={glossary && describe(glossary)}
      actions={actions}
    >
      <Loaded from={glossaries} what="the glossary">
        {() =>
          glossary ? (
            <div class="stack">
              <Input type="search" label="Search the entries" onType={setSearch} />
              <EntryTable
                glossary={glossary}
                search={search}
                revision={edits}
                onEdit={mayEdit ? setOpened : undefined}
              />
            </div>
          ) : (
            <Empty title="There is no such glossary">It may have been deleted. Go back to the list.</Empty>
          )
        }
      </Loaded>
      {glossary && opened && (
        <GlossaryDialog glossary={glossary} opened={opened} onChanged={changed} onClose={() => setOpened(undefined)} />
      )}
    </Page>
  );
}

interface GlossaryDialogProps {
  readonly glossary: GlossaryView;
  readonly opened: Opened;
  onChanged(): void;
  onClose(): void;
}

function GlossaryDialog({ glossary, opened, onChanged, onClose }: GlossaryDialogProps): JSX.Element {
  if (opened === 'export') {
    const save = (field: (name: string) => string): Promise<void> =>
      download(`api/glossaries/${glossary.id}/export?format=${field('format')}`);
    return (
      <Dialog title="Export the glossary" verb="Download" onSubmit={save} onClose={onClose}>
        <Select label="Format" name="format" choices={FORMATS} />
      </Dialog>
    );
  }
  if (opened === 'delete') {
    const remove = (): Promise<void> => call('DELETE', `v3/${glossary.resource}`).then(() => navigate('glossaries'));
    return (
      <Dialog title="Delete the glossary?" verb="Delete it" danger onSubmit={remove} onClose={onClose}>
        <p>This cannot be undone. Export it first if you may need its terms again.</p>
      </Dialog>
    );
  }
  return (
    <EntryDialog
      glossary={glossary}
      entry={opened === 'add' ? undefined : opened}
      onChanged={onChanged}
      onClose={onClose}
    />
  );
}
