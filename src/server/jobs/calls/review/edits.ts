// Every way to change a job's translations ends here: the editor, find and replace, and a translator's file.
import { cached, sum } from '../../../../core/collections.ts';
import { explain } from '../../../../core/diagnostics.ts';
import { type Content, sameContent } from '../../../../core/segment.ts';
import { type CorrectionScope, storeCorrections, withdrawCorrections } from '../../../../memory/corrections.ts';
import { labelKeyOf } from '../../../../memory/labels.ts';
import { codePointsOf } from '../../../../providers/kit/measure.ts';
import type { Database } from '../../../../store/schema.ts';
import type { Store } from '../../../../store/store.ts';
import { exclusively } from '../../../../store/transaction.ts';
import { findOutput, KEPT_FAILURES, updateResult } from '../../records/outputs.ts';
import { listSegments } from '../../records/segment-search.ts';
import { revisionOf, type SegmentRow, segmentsWithPhrases, updateSegment } from '../../records/segments.ts';
import { asField } from '../../spelling.ts';
import { StatusError } from '../../status.ts';
import { memoryOf } from '../../thread-services.ts';
import type { RecordedOutput } from './recording.ts';
import { corrected, phraseIn, withdrawn } from './revisions.ts';

export interface LocatedSegment {
  readonly output: RecordedOutput;
  readonly row: SegmentRow;
}

export interface SegmentEdit extends LocatedSegment {
  /** A checked translation of its phrase. Without one, its correction is withdrawn. */
  readonly target: Content | undefined;
  readonly scope?: CorrectionScope;
}

export interface EditOptions {
  /** The name of the caller's key. */
  readonly author: string | undefined;
  /** The outputs in which equal texts change too. Default: none. */
  readonly reach?: readonly RecordedOutput[];
}

/** Changes the job's record and the translation memory. Returns how many segments have changed. */
export async function applyEdits(store: Store, edits: readonly SegmentEdit[], options: EditOptions): Promise<number> {
  const [first] = edits;
  if (!first) return 0;
  const { job } = first.output;
  const changed = await exclusively(store, `review ${job.retryOf ?? job.id}`, (db) =>
    changeRecords(db, edits, options),
  );
  await changeMemory(store, edits, memoryOf(job.project));
  return changed;
}

export function changedMeanwhile(): StatusError {
  const message = 'Someone else has changed this translation meanwhile. Look at their wording, and try again.';
  return new StatusError('FAILED_PRECONDITION', message);
}

/** The segments of `outputs` that have one of these phrases, as they are now. */
export async function equalSegments(
  db: Database,
  outputs: readonly RecordedOutput[],
  phrases: readonly string[],
): Promise<LocatedSegment[]> {
  const byBatch = new Map<string, Map<number, RecordedOutput>>();
  for (const output of outputs) {
    cached(byBatch, `${output.id.job} ${output.language}`, () => new Map()).set(output.id.file, output);
  }
  const found: LocatedSegment[] = [];
  for (const byFile of byBatch.values()) {
    const [{ id }] = [...byFile.values()] as [RecordedOutput];
    for (const { file, ...row } of await segmentsWithPhrases(db, id, phrases)) {
      const output = byFile.get(file);
      if (output) found.push({ output, row });
    }
  }
  return found;
}

/** Whether an edit also holds for an equal text, as it will in the translation memory. */
export function reaches({ row: { record }, scope }: Omit<SegmentEdit, 'target'>, equal: SegmentRow): boolean {
  if (scope === 'place' || equal.record.isForPlace) return false;
  const labelKey = scope === 'everywhere' ? undefined : labelKeyOf(phraseIn(record).content, record.segment.key);
  return labelKey === undefined || labelKey === equal.record.segment.key;
}

export function placeOf({ output: { id }, row }: LocatedSegment): string {
  return `${id.job} ${id.file} ${id.language} ${row.position}`;
}

async function changeRecords(db: Database, edits: readonly SegmentEdit[], options: EditOptions): Promise<number> {
  const { author, reach } = options;
  const textOf = ({ output, row }: LocatedSegment): string => `${output.language} ${row.phrase}`;
  const byPlace = new Map(edits.map((edit) => [placeOf(edit), edit]));
  const byText = new Map<string, SegmentEdit[]>();
  for (const edit of edits) cached(byText, textOf(edit), () => []).push(edit);

  const outputs = [...(reach ?? []), ...edits.map(({ output }) => output)];
  const touched: RecordedOutput[] = [];
  for (const segment of await equalSegments(db, outputs, [...new Set(edits.map(({ row }) => row.phrase))])) {
    const { output, row } = segment;
    const own = byPlace.get(placeOf(segment));
    if (own && revisionOf(own.row.record) !== revisionOf(row.record)) throw changedMeanwhile();
    // Of equal texts with different translations, the first holds for all other places.
    const general = byText.get(textOf(segment))?.find((edit) => reaches(edit, row));
    const edit = own ?? (reach && general);
    if (!edit || (!edit.target && row.record.origin !== 'approved')) continue;
    const { target, scope } = edit;
    const isForPlace = scope === 'place' || !sameContent(general?.target ?? target ?? [], target ?? []);
    const record = target
      ? { ...(await corrected(row.record, target, author, output)), isForPlace }
      : withdrawn(row.record, author);
    await updateSegment(db, output.id, { ...row, record });
    touched.push(output);
  }
  for (const output of new Set(touched)) await recountFailures(db, output);
  return touched.length;
}

/** Notes what an output still lacks, now that people have translated some of what failed. */
async function recountFailures(db: Database, { id, job, file }: RecordedOutput): Promise<void> {
  const { result, delivered } = (await findOutput(db, id)) ?? {};
  if (!result || (delivered && result.failures.length === 0)) return;
  const failed = (await listSegments(db, id, { state: 'failed' })).map(({ record }) => record);
  const failures = failed.slice(0, KEPT_FAILURES).flatMap(({ segment, diagnostics }) =>
    diagnostics.map((diagnostic) => ({
      id: segment.id,
      code: diagnostic.code,
      reason: explain(diagnostic, asField),
    })),
  );
  const lacking = sum(failed, ({ segment }) => codePointsOf(segment));
  const isUsableInPart = Boolean(file.table || job.spec.keepPartial) && lacking < (file.characters ?? 0);
  const isDelivered = delivered || failed.length === 0 || isUsableInPart;
  await updateResult(db, id, { reviewed: { delivered: isDelivered, failed: lacking, failures } });
}

async function changeMemory(store: Store, edits: readonly SegmentEdit[], project: string | undefined): Promise<void> {
  const placeIn = ({ output: { file, language, reading }, row: { record } }: SegmentEdit) => ({
    from: reading.from,
    to: language,
    source: phraseIn(record).content,
    file: file.uri,
    key: record.key,
    name: record.segment.key,
  });
  // A correction of one place would hide the wider one that replaces it.
  const outdated = edits.filter(({ target, scope, row }) => !target || (row.record.isForPlace && scope !== 'place'));
  await withdrawCorrections(store, outdated.map(placeIn), { project });
  for (const scope of new Set(edits.map((edit) => edit.scope))) {
    const corrections = edits.flatMap((edit) =>
      edit.target && edit.scope === scope ? { ...placeIn(edit), target: edit.target } : [],
    );
    await storeCorrections(store, corrections, { scope, project });
  }
}
