import { InputError } from '../core/errors.ts';
import type { Input } from '../formats/format.ts';
import { fileInput } from '../formats/kit/input.ts';
import { createGlossary, type GlossaryOptions } from './create-glossary.ts';
import { type Termbase, warningsOf } from './entry.ts';
import type { Glossary } from './glossary.ts';
import type { ReadOptions } from './read/read-termbase.ts';

/** How a glossary's files are read, and how its terms match. */
export interface LoadOptions extends GlossaryOptions, Pick<ReadOptions, 'languages' | 'encoding'> {}

/** Loads a glossary from a path or from bytes. Of several files, the last wins. */
export async function loadGlossary(
  files: string | Input | readonly (string | Input)[],
  options: LoadOptions = {},
): Promise<Glossary> {
  const termbases: Termbase[] = [];
  for (const file of [files].flat()) termbases.push(await loadTermbase(file, options));
  return createGlossary(termbases, options);
}

export async function loadTermbase(file: string | Input, options: LoadOptions = {}): Promise<Termbase> {
  const { readTermbase } = await import('./read/read-termbase.ts');
  const termbase = await readTermbase(typeof file === 'string' ? await fileInput(file) : file, options);
  if (termbase.entries.length > 0 || options.optional) return termbase;
  const [cause] = warningsOf(termbase);
  const reason = cause
    ? `none of its entries can be used (${cause.message})`
    : 'it holds no entries. Check that it is the right file.';
  throw new InputError({ file: termbase.name }, reason, { code: 'glossary-no-terms' });
}
