import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call, type EditOutcome, type EntryEdit, type GlossaryView } from '../lib/api.ts';
import { languageName } from '../lib/format.ts';
import { Dialog } from '../parts/dialog.tsx';
import { Checkbox, Input, TextArea } from '../parts/fields.tsx';
import type { Entry } from './entry-table.tsx';

interface EntryDialogProps {
  readonly glossary: GlossaryView;
  /** Undefined for a new one. */
  readonly entry: Entry | undefined;
  onChanged(): void;
  onClose(): void;
}

export function EntryDialog({ glossary, entry, onChanged, onClose }: EntryDialogProps): JSX.Element {
  // The server compares it with the stored entry, to tell this person's changes from other people's.
  const [was, setWas] = useState(entry);
  const [fields, setFields] = useState(fieldsOf(entry));
  const [removes, setRemoves] = useState(false);
  const { description = '', ...terms } = fields;

  async function save(): Promise<void> {
    const edit: EntryEdit = { was, now: removes ? undefined : { terms, description } };
    const outcome = await call<EditOutcome>('POST', `api/glossaries/${glossary.id}/edits`, edit);
    onChanged();
    if (outcome.saved) return;
    const { current, fields: clashes } = outcome;
    setWas(current);
    if (!current) throw new Error('Someone else has removed this entry. Save again to put it back.');
    const [before, theirs] = [fieldsOf(was), fieldsOf(current)];
    const own = Object.entries(fields).filter(([field, text]) => text !== (before[field] ?? ''));
    setFields({ ...theirs, ...Object.fromEntries(own) });
    const changes = clashes.map(
      (field) => `${labelOf(field)} is now ${theirs[field] ? `“${theirs[field]}”` : 'empty'}`,
    );
    throw new Error(
      `Someone else has changed this entry: ${changes.join(', and ')}. Cancel to keep that, or confirm again to overrule it.`,
    );
  }

  const typeIn = (field: string) => (text: string) => setFields({ ...fields, [field]: text });
  return (
    <Dialog
      title={entry ? 'Edit the entry' : 'Add an entry'}
      verb={removes ? 'Remove it' : 'Save'}
      danger={removes}
      onSubmit={save}
      onClose={onClose}
    >
      {glossary.languages.map((tag) => (
        <Input key={tag} label={languageName(tag)} lang={tag} value={terms[tag] ?? ''} onType={typeIn(tag)} />
      ))}
      <TextArea label="Description" rows={2} value={description} onType={typeIn('description')} />
      {entry && <Checkbox label="Remove this entry" checked={removes} onToggle={setRemoves} />}
    </Dialog>
  );
}

function fieldsOf(entry: Entry | undefined): Record<string, string> {
  return { ...entry?.terms, description: entry?.description ?? '' };
}

function labelOf(field: string): string {
  return field === 'description' ? 'the description' : languageName(field);
}
