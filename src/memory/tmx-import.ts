import { cached } from '../core/collections.ts';
import { InputError } from '../core/errors.ts';
import { numberAt, parseJson } from '../core/json.ts';
import { closestLanguage, tryLanguage } from '../core/language.ts';
import { type Content, compact, type Inline } from '../core/segment.ts';
import { findDamage } from '../core/structure.ts';
import type { Input } from '../formats/format.ts';
import { ADOPTED, APPROVED, importedVariant, type MemoryEntry, phraseKey, remember } from '../store/memory.ts';
import type { Store } from '../store/store.ts';
import { approvedEntry, type Correction } from './approve.ts';
import { MACHINE_PREFIX, PROPERTY_PREFIX, type TmxProperties } from './tmx-export.ts';
import { childrenNamed, readTmx, type TmxElement, textOf } from './tmx-reader.ts';

const ENTRIES_A_WRITE = 5000;

export interface ImportOptions {
  /** Default: each unit's own, else the header's, else every language of a unit in turn. */
  readonly source: string | undefined;
  /** Default: the one that each unit was exported from, if any. */
  readonly project: string | undefined;
}

/** What an import of TMX added. */
export interface ImportResult {
  readonly imported: number;
  /** How many of those are marked as a machine's work, and stay that. */
  readonly machine: number;
  /** The place and the reason of each translation that was left out. */
  readonly skipped: readonly string[];
}

/** Adds a TMX file's units, as people's translations unless marked otherwise. Nothing is stored unless all of it parses. */
export async function importTmx(store: Store, input: Input, options: ImportOptions): Promise<ImportResult> {
  for await (const _ of readTmx(input));
  const result = { imported: 0, machine: 0, skipped: [] as string[] };
  const entries: MemoryEntry[] = [];
  let header: TmxElement | undefined;
  let units = 0;
  for await (const elements of readTmx(input)) {
    for (const element of elements) {
      if (element.name === 'header') header = element;
      else units++;
      for (const entry of element === header ? [] : entriesOf(element, header, options)) {
        if (typeof entry === 'string') {
          result.skipped.push(`unit ${units}: ${entry}.`);
          continue;
        }
        entries.push(entry);
        result.imported++;
        if (entry.variant !== APPROVED) result.machine++;
      }
    }
    if (entries.length >= ENTRIES_A_WRITE) await remember(store, entries.splice(0));
  }
  await remember(store, entries);
  if (result.imported > 0 || (units === 0 && isOurs(header))) return result;
  const reason = result.skipped[0] ? `none of its units can be used (${result.skipped[0]})` : 'it holds no units.';
  const hint = { option: 'from', text: 'Check the file, or name its source language with {option}.' };
  throw new InputError({ file: input.name }, reason, { hint });
}

function isOurs(header: TmxElement | undefined): boolean {
  return header?.attributes.creationtool === 'Wordferry';
}

function entriesOf(unit: TmxElement, header: TmxElement | undefined, options: ImportOptions): (MemoryEntry | string)[] {
  const texts = new Map<string, Content>();
  const ids = new Map<string, number>();
  for (const variant of childrenNamed(unit, 'tuv')) {
    const language = tryLanguage(variant.attributes['xml:lang'] ?? variant.attributes.lang ?? '');
    const [segment] = childrenNamed(variant, 'seg');
    if (language && segment && !texts.has(language)) texts.set(language, contentOf(segment, ids));
  }
  if (texts.size < 2) return ['it has fewer than two languages'];
  const wanted = tryLanguage(options.source ?? unit.attributes.srclang ?? header?.attributes.srclang ?? '');
  const stated = wanted && closestLanguage(wanted, texts.keys());
  if (wanted && !stated) return [`it has no text in ${wanted}`];

  const properties = propertiesOf(unit);
  const project = options.project ?? properties.project ?? '';
  const [first] = texts.keys();
  return (stated ? [stated] : [...texts.keys()]).flatMap((from) =>
    [...texts]
      .filter(([to]) => to !== from && to !== 'und')
      .map(([to, target]) => {
        const pair = { from: from === 'und' ? undefined : from, to, source: texts.get(from) ?? [], target, project };
        // Our properties describe the unit in the direction in which it was exported.
        const entry = entryOf(unit, pair, isOurs(header) && from === first ? properties : undefined);
        return typeof entry === 'string' ? `the text in ${to} cannot be used, since ${entry}` : entry;
      }),
  );
}

function propertiesOf(unit: TmxElement): TmxProperties {
  const ours = childrenNamed(unit, 'prop').filter(({ attributes }) => attributes.type?.startsWith(PROPERTY_PREFIX));
  return Object.fromEntries(ours.map((prop) => [prop.attributes.type?.slice(PROPERTY_PREFIX.length), textOf(prop)]));
}

interface TmxPair extends Correction {
  readonly source: Content;
  readonly target: Content;
  readonly project: string;
}

/** `own` is given for a unit of our own export, whose texts are as the translation memory keeps them already. */
function entryOf(unit: TmxElement, pair: TmxPair, own: TmxProperties | undefined): MemoryEntry | string {
  const provider = machineOf(unit);
  const aligned = own?.variant || own?.content ? undefined : approvedEntry({ ...pair, key: own?.key });
  const entry = own && typeof aligned !== 'object' ? restoredEntry(pair, own) : (aligned as MemoryEntry | string);
  if (typeof entry === 'string') return entry;
  if (provider === undefined) return own?.origin === ADOPTED ? { ...entry, provider: ADOPTED } : entry;
  const variant = own?.variant || importedVariant(provider);
  return {
    ...entry,
    provider,
    variant,
    warning: own?.warning,
    reviewer: own?.reviewer,
    createdAt: timeOf(unit) ?? entry.createdAt,
  };
}

function restoredEntry(
  pair: TmxPair,
  { content = '', key: labelKey, origin, variant }: TmxProperties,
): MemoryEntry | string {
  const exact = parseJson(content);
  const [source, target] = isPairOfContents(exact) ? exact : [pair.source, pair.target];
  // A person's outdated wording is kept only to be searched for, and need not fit its new source.
  const damage = origin === ADOPTED && variant ? undefined : findDamage(source, target);
  return (
    damage ?? {
      phrase: phraseKey(pair.project, source, labelKey),
      project: pair.project,
      labelKey,
      sourceLanguage: pair.from,
      targetLanguage: pair.to,
      source,
      target,
      variant: APPROVED,
      provider: 'approved',
      warning: undefined,
      createdAt: Date.now(),
    }
  );
}

function isPairOfContents(json: unknown): json is [Content, Content] {
  const isInline = (inline: unknown): boolean => typeof inline === 'string' || numberAt(inline, 'id') !== undefined;
  return Array.isArray(json) && json.length === 2 && json.every((side) => Array.isArray(side) && side.every(isInline));
}

/** The provider of a machine's translation. One that a person has changed since is the person's. */
function machineOf(unit: TmxElement): string | undefined {
  const editor = [unit, ...childrenNamed(unit, 'tuv')].find(({ attributes }) => attributes.changeid)?.attributes
    .changeid;
  const author = editor ?? unit.attributes.creationid;
  return author?.startsWith(MACHINE_PREFIX) ? author.slice(MACHINE_PREFIX.length) || 'unknown' : undefined;
}

function timeOf({ attributes }: TmxElement): number | undefined {
  const iso = attributes.creationdate?.replace(/^(\d{4})(\d\d)(\d\dT\d\d)(\d\d)/, '$1-$2-$3:$4:');
  return Date.parse(iso ?? '') || undefined;
}

/** `ids` is shared by a unit's languages: a code is known by its `x`, else by its own text and how often that came. */
function contentOf(segment: TmxElement, ids: Map<string, number>): Content {
  const seen = new Map<string, number>();
  const opened = new Map<string | undefined, number>();
  const idOf = (element: TmxElement): number => {
    const name = `${element.name} ${element.attributes.x ?? (element.name === 'hi' ? '' : textOf(element))}`;
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return cached(ids, `${name} ${seen.get(name)}`, () => ids.size + 1);
  };
  const inlinesOf = (parent: TmxElement): Inline[] =>
    parent.children.flatMap((node): Inline[] => {
      if (typeof node === 'string') return [node];
      const { i, type } = node.attributes;
      if (node.name === 'ept') return [{ kind: 'close', id: opened.get(i) ?? 0 }];
      const id = idOf(node);
      if (node.name === 'hi') return [{ kind: 'open', id }, ...inlinesOf(node), { kind: 'close', id }];
      if (node.name !== 'bpt') return [{ kind: type === 'lb' ? 'break' : type === 'x-mark' ? 'mark' : 'word', id }];
      opened.set(i, id);
      return [{ kind: 'open', id }];
    });
  return compact(inlinesOf(segment));
}
