import { hash } from 'node:crypto';
import { cached } from '../../core/collections.ts';
import { InputError, placeAt } from '../../core/errors.ts';

export const LOCK_FILE = 'wordferry.lock';
const VERSION = 1;

/** What one output, in one language, was made from. Paths are relative to the lock file. */
export interface Provenance {
  readonly input: string;
  readonly output: string;
  readonly language: string;
  readonly from?: string;
  /** The fingerprint of a document that is translated whole. */
  readonly file?: string;
  /** In a keyed file, each key's fingerprint. */
  readonly keys: ReadonlyMap<string, string>;
}

/** 48 bits, since it is only ever compared with the one before it. */
export function fingerprint(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 8);
}

export async function parseLock(text: string | undefined, file: string): Promise<Provenance[]> {
  if (!text) return [];
  const wayOut = 'Restore it from version control, or delete it to accept the outputs as they are.';
  const conflict = text.search(/^<{7} /m);
  if (conflict >= 0) {
    const reason = 'it holds a merge conflict. Keep either side: at worst a text is translated again.';
    throw new InputError(placeAt(file, text, conflict), reason);
  }
  let value: { version?: unknown } | null;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw new InputError({ file }, `it is not valid JSON. ${wayOut}`, { cause });
  }
  if (Number(value?.version) > VERSION) {
    throw new InputError({ file }, 'a newer Wordferry wrote it. Upgrade with: npm install wordferry@latest');
  }
  const { lockSchema } = await import('./lock-schema.ts');
  const { data } = lockSchema.safeParse(value);
  if (!data) throw new InputError({ file }, `it is not a lock file of Wordferry's. ${wayOut}`);

  return data.inputs.flatMap(({ path: input, keys: usual = {}, outputs }) =>
    outputs.map(({ path: output, except = {}, ...details }) => {
      const keys = new Map<string, string>();
      for (const [key, print] of [...Object.entries(usual), ...Object.entries(except)]) {
        if (print === null) keys.delete(key);
        else keys.set(key, print);
      }
      return { input, output, keys, ...details };
    }),
  );
}

/** An input's keys stand once, however many languages it has, and sorted one to a line so that branches merge. */
export function formatLock(all: readonly Provenance[]): string {
  const byInput = new Map<string, Provenance[]>();
  for (const provenance of all) cached(byInput, provenance.input, () => []).push(provenance);
  const inputs = sorted(byInput).map(([path, group]) => {
    const usual = usualFingerprints(group);
    const outputs = sorted(group.map((each) => [`${each.output} ${each.language}`, each])).map(([, provenance]) => {
      const { output, language, from, file, keys } = provenance;
      const except = new Map<string, string | null>();
      usual.forEach((print, key) => {
        if (keys.get(key) !== print) except.set(key, keys.get(key) ?? null);
      });
      return { path: output, language, from, file, except: objectOf(except) };
    });
    return { path, outputs, keys: objectOf(usual) };
  });
  return `${JSON.stringify({ version: VERSION, inputs }, undefined, 2)}\n`;
}

/** For each key, what most outputs have, by a majority vote in one pass. */
function usualFingerprints(group: readonly Provenance[]): Map<string, string> {
  const usual = new Map<string, string>();
  const leads = new Map<string, number>();
  for (const [, { keys }] of sorted(group.map((each) => [each.language, each]))) {
    keys.forEach((print, key) => {
      const lead = leads.get(key) ?? 0;
      if (lead === 0) usual.set(key, print);
      leads.set(key, lead + (usual.get(key) === print ? 1 : -1));
    });
  }
  return usual;
}

function sorted<Value>(entries: Iterable<readonly [string, Value]>): (readonly [string, Value])[] {
  return [...entries].sort(([a], [b]) => Number(a > b) - Number(a < b));
}

function objectOf<Value>(map: ReadonlyMap<string, Value>): Record<string, Value | undefined> | undefined {
  return map.size > 0 ? Object.fromEntries([...map.keys()].sort().map((key) => [key, map.get(key)])) : undefined;
}
