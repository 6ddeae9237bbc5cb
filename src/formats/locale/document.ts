import { cached } from '../../core/collections.ts';
import type { Segment } from '../../core/segment.ts';
import type { Document, ReadContext, Translation } from '../format.ts';
import type { Catalogue, Entry, Values } from './catalogue.ts';
import { keyFilter } from './key-filter.ts';

/**
 * How an entry came by its value.
 * - `kept`: it was there already.
 * - `translated`: all that it asked for was answered.
 * - `copied`: it has nothing to translate, or it failed.
 * - `skipped`: the key patterns leave it out.
 */
export type Outcome = 'kept' | 'translated' | 'copied' | 'skipped';

export interface Settled<Value> {
  readonly value: Value | undefined;
  readonly outcome: Outcome;
}

/** What is known of the outputs as they stand. */
export interface History<Value> {
  /** The source language of earlier runs: a few new strings are too little to detect it by. */
  readonly language?: string;
  /** The translation that is to stay. */
  kept(entry: Entry<Value>, language: string): Value | undefined;
  /** Makes the output, given how each entry was settled. */
  write(settled: ReadonlyMap<Entry<Value>, Settled<Value>>, translation: Translation): Uint8Array | Promise<Uint8Array>;
}

function keptIn<Value>(
  catalogue: Catalogue<Value>,
  history: Pick<History<Value>, 'kept'> | undefined,
  entry: Entry<Value>,
  language: string,
): Value | undefined {
  return history?.kept(entry, language) ?? catalogue.own?.(entry, language);
}

/** Settles entries one at a time, with a real translation or with one that only takes note of what is asked. */
export function settler<Value>(
  catalogue: Catalogue<Value>,
  context: ReadContext,
  history?: Pick<History<Value>, 'kept'>,
): (entry: Entry<Value>, translation: Translation) => Settled<Value> {
  const wanted = keyFilter(context.options);
  // Plural forms are chosen before the language is detected, so only a declared one counts.
  const source = context.source ?? catalogue.language;

  let current: Translation;
  let asked: boolean;
  let failed: boolean;
  const of: Translation['of'] = (segment) => {
    const answer = current.of(segment);
    asked = true;
    failed ||= answer === undefined;
    return answer;
  };
  const warn: Translation['warn'] = (message, id) => current.warn(message, id);

  return (entry, translation) => {
    const { target } = translation;
    const kept = keptIn(catalogue, history, entry, target);
    if (!wanted(entry.key)) return { value: kept, outcome: 'skipped' };
    current = translation;
    asked = failed = false;
    const value = entry.translate({ source, target, of, warn }, context.force ? undefined : kept);
    if (asked && !failed) return { value, outcome: 'translated' };
    if (kept !== undefined) return { value: asked || context.force ? kept : value, outcome: 'kept' };
    return { value: failed && catalogue.own ? undefined : value, outcome: 'copied' };
  };
}

/** A translation that answers with the source, and tells what it was asked. */
export function rehearsal(target: string, onAsk: (segment: Segment) => void): Translation {
  const of = (segment: Segment): Segment['content'] => {
    onAsk(segment);
    return segment.content;
  };
  return { source: undefined, target, of, warn() {} };
}

export function valuesOf<Value>(settled: ReadonlyMap<Entry<Value>, Settled<Value>>): Values<Value> {
  const values = new Map<Entry<Value>, Value>();
  settled.forEach(({ value }, entry) => {
    if (value !== undefined) values.set(entry, value);
  });
  return values;
}

export function catalogueDocument<Value>(
  catalogue: Catalogue<Value>,
  context: ReadContext,
  history?: History<Value>,
): Document {
  const settle = settler(catalogue, context, history);
  const segments: Segment[] = [];
  const asked = new Map<Segment, Set<string>>();
  const rehearsals = context.targets.map((target) => {
    return rehearsal(target, (segment) => cached(asked, segment, () => new Set()).add(target));
  });
  for (const entry of catalogue.entries) {
    for (const translation of rehearsals) settle(entry, translation);
    for (const [segment, languages] of asked) {
      segments.push(
        languages.size < rehearsals.length ? Object.assign(segment, { languages: [...languages] }) : segment,
      );
    }
    asked.clear();
  }

  return {
    segments,
    language: catalogue.language ?? history?.language,
    holdsTranslations: (language) =>
      catalogue.entries.some((entry) => keptIn(catalogue, history, entry, language) !== undefined),
    write(translation) {
      const settled = new Map<Entry<Value>, Settled<Value>>();
      for (const entry of catalogue.entries) settled.set(entry, settle(entry, translation));
      return history ? history.write(settled, translation) : catalogue.write(valuesOf(settled), translation.target);
    },
  };
}
