// A job's segments go to a translator as XLIFF or a workbook, and come back as corrections.
import { cached } from '../../../../core/collections.ts';
import { type Content, sameContent } from '../../../../core/segment.ts';
import type { Failure } from '../../../../engine/report.ts';
import type { PhraseCorrection } from '../../../../memory/corrections.ts';
import { decisionsOf } from '../../../../project/handoff/decisions.ts';
import { type HandoffFormat, readHandoff, writeHandoff } from '../../../../project/handoff/files.ts';
import { parseReference, type Reference } from '../../../../project/handoff/reference.ts';
import {
  type HandoffFile,
  type HandoffUnit,
  handoffUnitOf,
  isSelected,
  type UnitSelection,
} from '../../../../project/handoff/unit.ts';
import { listSegments } from '../../records/segment-search.ts';
import type { SegmentRecord } from '../../records/segments.ts';
import { type WorkerContext, workerCall } from '../../threads/worker-call.ts';
import { applyEdits, type LocatedSegment, type SegmentEdit } from './edits.ts';
import { allRecorded, type BatchOutput, type RecordedOutput } from './recording.ts';
import { lengthLimitOf, phraseIn } from './revisions.ts';

/** A job's outputs, and the name that each of their files has for a translator, by its URI. */
export interface NamedOutputs {
  readonly outputs: readonly BatchOutput[];
  readonly names: Readonly<Record<string, string>>;
}

export interface ImportOutcome {
  /** How many units were changed or marked as approved, emptied, and left as they were. */
  readonly approved: number;
  readonly withdrawn: number;
  readonly unchanged: number;
  readonly refused: readonly Failure[];
}

const SOURCE_CHANGED = {
  code: 'source-changed',
  reason: 'This job has no such segment, or its source has changed since the export. Export it again.',
};
const EDITED_MEANWHILE = {
  code: 'edited-meanwhile',
  reason: 'A reviewer has changed it since the export, and their wording stays. Edit it in the review.',
};

export const exportOutputs = workerCall(
  import.meta.url,
  'exportOutputs',
  async ({ outputs, names, format, only }: NamedOutputs & { format: HandoffFormat; only?: UnitSelection }, context) => {
    const files: HandoffFile[] = [];
    for (const { id, file, language, reading } of await allRecorded(outputs, context)) {
      const units = (await listSegments(context.store.db, id))
        .map(({ record }) => unitOf(record))
        .filter((unit) => isSelected(unit, only));
      files.push({ file: names[file.uri] as string, from: reading.from, to: language, units });
    }
    return writeHandoff(files, format);
  },
);

export const importIntoOutputs = workerCall(
  import.meta.url,
  'importIntoOutputs',
  async (order: NamedOutputs & { uri: string; author: string | undefined }, context): Promise<ImportOutcome> => {
    const units = await readHandoff(await context.buckets.input(order.uri));
    const { approved, withdrawn, refused, unchanged } = decisionsOf(units, order.uri);
    const references = new Map(units.map(({ source, reference }) => [source, parseReference(reference)]));
    const reach = await allRecorded(order.outputs, context);
    const unclaimed = await segmentsByName(reach, order.names, context);

    const edits: SegmentEdit[] = [];
    for (const correction of [...approved, ...withdrawn]) {
      const { file, to: language, key: id, source, target } = correction;
      const reference = references.get(source) as Reference;
      const segment = claim(unclaimed.get(nameOf(correction)) ?? [], reference);
      if (!segment || isEditedSince(segment.row.record, reference, target)) {
        refused.push({ file, id, language, ...(segment ? EDITED_MEANWHILE : SOURCE_CHANGED) });
        continue;
      }
      const scope = segment.row.record.isForPlace ? 'place' : undefined;
      edits.push({ ...segment, target: target.length > 0 ? target : undefined, scope });
    }
    await applyEdits(context.store, edits, { author: order.author, reach });
    const taken = edits.filter(({ target }) => target).length;
    return { approved: taken, withdrawn: edits.length - taken, unchanged, refused };
  },
);

function unitOf(record: SegmentRecord): HandoffUnit {
  const phrase = phraseIn(record);
  const { answer, origin, segment } = record;
  const unit = handoffUnitOf({ ...record, answer, origin, phrase: phrase.content, labels: phrase.labels() });
  return { ...unit, maxLength: lengthLimitOf(segment) };
}

function nameOf({ file, to, key }: Pick<PhraseCorrection, 'file' | 'to' | 'key'>): string {
  return JSON.stringify([file, to, key]);
}

async function segmentsByName(
  outputs: readonly RecordedOutput[],
  names: NamedOutputs['names'],
  { store }: WorkerContext,
): Promise<Map<string, LocatedSegment[]>> {
  const byName = new Map<string, LocatedSegment[]>();
  for (const output of outputs) {
    const file = names[output.file.uri] as string;
    for (const row of await listSegments(store.db, output.id)) {
      const key = row.record.segment.key ?? row.record.key;
      cached(byName, nameOf({ file, to: output.language, key }), () => []).push({ output, row });
    }
  }
  return byName;
}

/** Takes a unit's segment out of those with its name. A message's plural forms can share a name, and even a source. */
function claim(candidates: LocatedSegment[], reference: Reference): LocatedSegment | undefined {
  const same = candidates.filter(({ row }) => reference.hasSource(phraseIn(row.record).content));
  const segment = same.find(({ row }) => reference.hasTarget(row.record.answer ?? [])) ?? same[0];
  if (segment) candidates.splice(candidates.indexOf(segment), 1);
  return segment;
}

function isEditedSince({ origin, answer = [] }: SegmentRecord, reference: Reference, target: Content): boolean {
  return origin === 'approved' && !reference.hasTarget(answer) && !sameContent(answer, target);
}
