import { InputError, placeAt } from '../../core/errors.ts';
import { copyOf, LOCK_VERSION } from './format.ts';
import type { OutputRecord, TextRecord } from './record.ts';
import { type LockedInput, lockSchema } from './schema.ts';
import { parseTextLine } from './text-line.ts';

const INVALID = { code: 'invalid-lock' };
const WAY_OUT = 'Restore it from version control, or delete it to accept the outputs as they are.';
/** In version 1, it starts the fingerprint of a value that is only the source standing in. */
const STAND_IN = '!';

/** Reads a lock file of any version. */
export function parseLock(text: string, file: string): OutputRecord[] {
  const conflict = text.search(/^<{7} /m);
  if (conflict >= 0) {
    const reason = 'it holds a merge conflict. Keep either side: at worst a text is translated again.';
    throw new InputError(placeAt(file, text, conflict), reason, INVALID);
  }
  let value: { version?: unknown } | null;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw new InputError({ file }, `it is not valid JSON. ${WAY_OUT}`, { ...INVALID, cause });
  }
  if (Number(value?.version) > LOCK_VERSION) {
    throw new InputError({ file }, 'a newer Wordferry wrote it. Upgrade with: npm install wordferry@latest', INVALID);
  }
  const { data } = lockSchema.safeParse(value);
  if (!data) throw notALock(file);
  return data.inputs.flatMap((input) => (data.version === 1 ? version1Records(input) : recordsOf(input, file)));
}

function recordsOf({ path: input, outputs, keys, blocks }: LockedInput, file: string): OutputRecord[] {
  const parse = (line: string | null): NonNullable<ReturnType<typeof parseTextLine>> => {
    const parsed = parseTextLine(line ?? '');
    if (!parsed) throw notALock(file);
    return parsed;
  };
  const keysByLanguage = new Map(outputs.map(({ language }) => [language, new Map<string, TextRecord>()]));
  for (const [key, line] of Object.entries(keys ?? {})) {
    for (const [language, record] of parse(line).records) keysByLanguage.get(language)?.set(key, record);
  }
  const blockLines = blocks?.map(parse);
  return outputs.map(({ path: output, own, except: _, ...details }) => ({
    ...details,
    input,
    output,
    keys: keys && keysByLanguage.get(details.language),
    blocks: blockLines?.map(({ source, records }) => records.get(details.language) ?? copyOf(source)),
    ownBlocks: own?.split(' '),
  }));
}

/** Version 1 knew what each text was made from, and not who made it. */
function version1Records({ path: input, outputs, keys: usual = {} }: LockedInput): OutputRecord[] {
  return outputs.map(({ path: output, language, from, file, except = {} }) => {
    const keys = new Map<string, TextRecord>();
    for (const [key, source] of [...Object.entries(usual), ...Object.entries(except)]) {
      if (source === null) keys.delete(key);
      else if (source.startsWith(STAND_IN))
        keys.set(key, { source, target: source.slice(1, 7), author: 'untranslated' });
      else keys.set(key, { source, target: '', author: 'person' });
    }
    return { input, output, language, from, file, keys: file ? undefined : keys };
  });
}

function notALock(file: string): InputError {
  return new InputError({ file }, `it is not a lock file of Wordferry's. ${WAY_OUT}`, INVALID);
}
