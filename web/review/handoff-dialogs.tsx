import type { JSX } from 'preact';
import { call, download, type ImportOutcome, upload } from '../lib/api.ts';
import { count, counted, languageName } from '../lib/format.ts';
import { Dialog } from '../parts/dialog.tsx';
import { type Choice, Input, Select } from '../parts/fields.tsx';
import type { Remark } from '../parts/remarks.tsx';

const FORMATS: readonly Choice[] = [
  ['xliff-1.2', 'XLIFF 1.2'],
  ['xliff-2.1', 'XLIFF 2.1'],
  ['xlsx', 'Excel workbook'],
];
const SELECTIONS: readonly Choice[] = [
  ['', 'All'],
  ['unreviewed', 'Those that are not approved'],
  ['flagged', 'Those that failed or have warnings'],
];

export function ExportDialog({
  job,
  language,
  onClose,
}: {
  job: string;
  language: string;
  onClose(): void;
}): JSX.Element {
  function submit(field: (name: string) => string): Promise<void> {
    const asked = ['format', 'language', 'only'].map((name) => [name, field(name)]).filter(([, value]) => value);
    return download(`api/jobs/${job}/export?${new URLSearchParams(asked)}`);
  }
  const languages: Choice[] = [
    [language, languageName(language)],
    ['', 'All of the job’s'],
  ];
  return (
    <Dialog title="Export for a translator" verb="Export" onSubmit={submit} onClose={onClose}>
      <p class="muted">The segments of all of the job’s files, with their translations, notes, terms and warnings.</p>
      <Select label="Format" name="format" choices={FORMATS} />
      <Select label="Language" name="language" choices={languages} />
      <Select label="Segments" name="only" choices={SELECTIONS} />
    </Dialog>
  );
}

interface ImportDialogProps {
  readonly job: string;
  onImported(summary: string, refusals: readonly Remark[]): void;
  onClose(): void;
}

export function ImportDialog({ job, onImported, onClose }: ImportDialogProps): JSX.Element {
  async function submit(_field: unknown, form: FormData): Promise<void> {
    const { id } = await upload(form.get('file') as File);
    const outcome = await call<ImportOutcome>('POST', `api/jobs/${job}/import`, { upload: id });
    const { approved, withdrawn, unchanged, refused } = outcome;
    onImported(
      `${counted(approved, 'segment')} approved, ${count(withdrawn)} withdrawn, ${count(unchanged)} unchanged, ${count(refused.length)} refused.`,
      refused.map(({ file, id: unit, reason }) => ({ place: `${file}, ${unit}`, text: reason })),
    );
  }
  return (
    <Dialog title="Import a translator’s work" verb="Import" onSubmit={submit} onClose={onClose}>
      <Input
        type="file"
        label="XLIFF or workbook"
        name="file"
        required
        hint="An export of this job. Only the segments that were changed or marked as approved are taken."
      />
    </Dialog>
  );
}
