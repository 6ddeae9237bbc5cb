import type { Diagnostic } from '../../../core/diagnostics.ts';
import { InputError } from '../../../core/errors.ts';
import { type Inspection, inspectGlossary, type ReadingChoices } from '../../../glossary/inspect.ts';
import type { GlossaryDraft, StoredGlossary } from '../../../store/glossaries.ts';
import { workerCall } from '../threads/worker-call.ts';
import { saveWithEntries } from './glossary.ts';

const MOST_WARNINGS = 1000;

interface UploadedGlossary {
  readonly uri: string;
  readonly choices: ReadingChoices;
}

export interface GlossaryPreview extends Omit<Inspection, 'entries'> {
  readonly entryCount: number;
  /** How many warnings there are besides those listed. */
  readonly unlistedWarnings: number;
}

export const previewGlossary = workerCall(
  import.meta.url,
  'previewGlossary',
  async ({ uri, choices }: UploadedGlossary, { buckets }): Promise<GlossaryPreview> => {
    const { entries, warnings, ...found } = await inspectGlossary(await buckets.input(uri), choices);
    const listed = warnings.slice(0, MOST_WARNINGS);
    return {
      ...found,
      entryCount: entries.length,
      warnings: listed,
      unlistedWarnings: warnings.length - listed.length,
    };
  },
);

/** Stores exactly what the preview with the same choices showed. */
export const importPreviewedGlossary = workerCall(
  import.meta.url,
  'importPreviewedGlossary',
  async (
    { uri, choices, draft }: UploadedGlossary & { draft: Omit<GlossaryDraft, 'languages'> },
    context,
  ): Promise<{ glossary: StoredGlossary; warnings: Diagnostic[] }> => {
    const { languages, entries, warnings, problem } = await inspectGlossary(await context.buckets.input(uri), choices);
    if (problem) throw new InputError(problem.place ?? { file: uri }, problem.message, problem);
    const kind = languages.length === 2 ? draft.kind : 'set';
    const stored = entries.map(({ terms, description }) => ({ terms, description }));
    const glossary = await saveWithEntries({ draft: { ...draft, kind, languages }, replace: false }, stored, context);
    return { glossary, warnings: warnings.slice(0, MOST_WARNINGS) };
  },
);
