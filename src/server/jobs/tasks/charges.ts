import { sum } from '../../../core/collections.ts';
import { InputError } from '../../../core/errors.ts';
import type { Format } from '../../../formats/format.ts';
import { documentsOf } from '../../../formats/kit/documents.ts';
import { codePointsOf } from '../../../providers/kit/measure.ts';
import { findKey } from '../../../store/keys.ts';
import type { Database } from '../../../store/schema.ts';
import { chargeKey } from '../key-quota.ts';
import { checkLimit } from '../limits.ts';
import { formatOf } from '../pass.ts';
import { type JobFile, listFiles, updateFile } from '../records/files.ts';
import { fenced } from '../records/tasks.ts';
import { type Status, StatusError } from '../status.ts';
import type { TaskContext } from './context.ts';

/** Holds the batch's `total` code points to their limit, and charges its key with `spend`. Returns any refusal. */
export async function chargeBatch(
  { job, limits }: TaskContext,
  db: Database,
  { total, spend }: { total: number; spend: number },
): Promise<Status | undefined> {
  try {
    checkLimit(limits, 'batchCharacters', total, (count) => `The inputs have ${count} code points`, 'Split the batch.');
    const key = job.keyId && (await findKey(db, 'id', job.keyId));
    if (!key) return undefined;
    const charged_at = await chargeKey(db, key, { characters: spend });
    await db.insertInto('job_charges').values({ job_id: job.id, charged_at, characters: spend }).execute();
    return undefined;
  } catch (error) {
    if (error instanceof StatusError) return error.status;
    throw error;
  }
}

/** The format to buy a file's translation with. A PDF's scanned pages are charged as they are read, or fail it. */
export async function chargedFormatOf(context: TaskContext, file: JobFile): Promise<Format> {
  const format = await formatOf(file);
  if (file.format !== 'pdf') return format;
  return {
    async *read(input, reading) {
      let characters = 0;
      for await (const document of documentsOf(format, input, reading)) {
        characters += sum(document.segments, codePointsOf);
        await chargeScans(context, file, characters).catch(async (error: unknown) => {
          await document.close?.();
          throw error;
        });
        yield document;
      }
    },
  };
}

/** The file's record tells what is paid for, so that no other pass, slice or run charges it again. */
async function chargeScans(context: TaskContext, { position, uri }: JobFile, characters: number): Promise<void> {
  const { store, job, task } = context;
  const refusal = await fenced(store, task, async (db) => {
    const files = await listFiles(db, job.id);
    const file = files[position] as JobFile;
    const unpaid = characters - knownCharacters(file);
    if (unpaid <= 0) return undefined;
    const total = sum(files, knownCharacters) + unpaid;
    const refusal = await chargeBatch(context, db, { total, spend: unpaid * file.languages.length });
    if (!refusal) await updateFile(db, job.id, { ...file, scanned: (file.scanned ?? 0) + unpaid });
    return refusal;
  });
  if (refusal) throw new InputError({ file: uri }, `its scanned pages hold more text than fits. ${refusal.message}`);
}

function knownCharacters({ characters = 0, scanned = 0 }: JobFile): number {
  return characters + scanned;
}
