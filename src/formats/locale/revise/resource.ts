import { InputError } from '../../../core/errors.ts';
import type { Warn } from '../../format.ts';
import type { Span } from '../../kit/markup/pieces.ts';
import { type Edit, splice } from '../../kit/splice.ts';
import { type Field, fieldsByKey, type Resource } from '../fields.ts';
import { CATEGORIES } from '../messages/plurals.ts';
import { mergeMembers, type OutlinedFile } from './merge.ts';
import { lineOutline, type Outline } from './outline.ts';

export interface Revising {
  /** The existing file's path. */
  readonly file: string;
  readonly language: string;
  /** Keys that only the existing file has, and that stay. */
  readonly ownKeys: ReadonlySet<string>;
  /** Reads a text in the file's format. */
  read(text: string): Promise<Resource>;
  readonly warn: Warn;
}

type Fields = ReadonlyMap<string, Field>;

/**
 * The text of an existing monolingual file with the values of a fresh one, in its own order and with its own comments.
 * Whatever is put together is read again, and used only if it holds just the right values.
 */
export async function reviseResource(existing: Resource, fresh: Resource, revising: Revising): Promise<string> {
  const { file, language, read, warn } = revising;
  const [before, wanted] = [fieldsByKey(existing), fieldsByKey(fresh)];
  const outdatedForms = new Set<string>();
  for (const [key, { text }] of wanted) {
    // Plural forms that a translator gave to a plain text stay as long as that text's translation does.
    const general = before.has(key) ? undefined : before.get(`${key}.other`);
    if (general?.text === text) wanted.delete(key);
    else if (general) for (const category of CATEGORIES) outdatedForms.add(`${key}.${category}`);
  }
  const staying = [...revising.ownKeys].filter((key) => !outdatedForms.has(key));
  // A null or an alias that only the existing file has may give way to a text.
  const ownKeys = new Set(staying.filter((key) => before.get(key)?.fixed === false || !/\)$/.test(key)));
  const isRight = (fields: Fields): boolean =>
    [...wanted].every(([key, { text, fixed }]) => fields.get(key)?.text === text || (fixed && !fields.has(key))) &&
    [...ownKeys].every((key) => fields.get(key)?.text === before.get(key)?.text) &&
    [...fields.keys()].every((key) => wanted.has(key) || revising.ownKeys.has(key));
  const reread = (text: string): Promise<Resource | undefined> => read(text).catch(unlessMalformed);

  const edits: Edit[] = existing.decoded.encoding === 'utf-8' ? [] : (existing.declare?.(language) ?? []);
  for (const [key, field] of before) {
    const text = wanted.get(key)?.text ?? field.text;
    const edit = text === field.text ? undefined : field.replace(text);
    if (edit) edits.push(edit);
  }
  const edited = edits.length > 0 ? await reread(splice(existing.decoded.text, edits)) : existing;
  if (edited) {
    const fields = fieldsByKey(edited);
    if ([...wanted.keys()].every((key) => fields.has(key)) && isRight(fields)) return edited.decoded.text;
    for (const outlineOf of [ownOutline, () => undefined]) {
      const text = mergeMembers(outlined(edited, outlineOf(edited)), outlined(fresh, outlineOf(fresh)), ownKeys);
      const merged = await reread(text);
      if (merged && isRight(fieldsByKey(merged))) return text;
    }
  }

  const [ownKey] = ownKeys;
  if (ownKey !== undefined) {
    const reason = `its layout leaves no place for new keys, and "${ownKey}" stands only here. Give each key a line of its own, or add the source's new keys by hand.`;
    throw new InputError({ file }, reason, { code: 'not-updatable' });
  }
  if (before.size > 0) {
    const message = `${file} could not be changed in place, so it now has the order and the comments of its source.`;
    warn(message, undefined, { code: 'layout-replaced' });
  }
  return fresh.decoded.text;
}

function ownOutline(resource: Resource): Outline | undefined {
  return resource.outline?.();
}

/** Without an outline of its format's, a file is taken to have one key to a line. */
function outlined(resource: Resource, outline: Outline | undefined): OutlinedFile {
  const { text } = resource.decoded;
  const spans = [...fieldsByKey(resource)]
    .flatMap(([name, field]) => {
      const span = spanOf(field);
      return span ? [{ name, start: span.start, end: span.end }] : [];
    })
    .sort((a, b) => a.start - b.start);
  // An empty value has no offset of its own, so the one before its end stands for it.
  const values = spans.map(({ name, start, end }) => ({ key: name, at: Math.min(start, end - 1) }));
  return { text, outline: outline ?? lineOutline(text, spans), values };
}

/** Where a field's value stands. */
export function spanOf(field: Field): Span | undefined {
  return field.replace('x') ?? field.replace(field.text);
}

function unlessMalformed(error: unknown): undefined {
  if (error instanceof InputError) return undefined;
  throw error;
}
