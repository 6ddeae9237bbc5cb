import { sum } from '../../core/collections.ts';
import { languageName, tryLanguage } from '../../core/language.ts';
import { plainText, type Segment } from '../../core/segment.ts';
import type { ReadContext } from '../../formats/format.ts';
import { checkHeapRoom } from '../../formats/kit/heap-room.ts';
import { labelKeyOf } from '../../memory/labels.ts';
import { codePointsOf } from '../../providers/kit/measure.ts';
import { phraseKey } from '../../store/memory.ts';
import { StoreError } from '../../store/store-error.ts';
import type { Job } from '../job/job.ts';
import { SegmentKeys } from '../sources/keys.ts';
import type { SectionContent, Source } from '../sources/source.ts';
import { placeIn, type SourceRun, startRun } from '../sources/source-run.ts';
import { phraseOf, type Route, type Section, type SourceText, type Unit, unitOf } from '../unit.ts';
import { type Merge, WINDOW_WEIGHT } from './merge.ts';

/** What one text in one language costs to hold besides its characters, in characters. */
const UNIT_WEIGHT = 100;

/** Units that are looked up and planned together. A window spans files, and a large file spans windows. */
export interface Window {
  readonly units: readonly Unit[];
  readonly isLast: boolean;
}

/** By the language's place among the source's targets. Undefined for a language that was given up. */
type Routes = readonly (Route | undefined)[];

/** Reads the job's sources in turn into windows of units. `merge` is told of each section that is wholly in windows. */
export async function* extract(job: Job, merge: Merge): AsyncGenerator<Window> {
  let units: Unit[] = [];
  let weight = 0;
  const takeWindow = (isLast: boolean): Window => {
    const window = { units, isLast };
    [units, weight] = [[], 0];
    return window;
  };

  for (const source of job.sources) {
    job.signal.throwIfAborted();
    const run = startRun(source);
    merge.open(run);
    for await (const { section, routes } of sectionsOf(run, job, merge)) {
      try {
        for (const text of section.texts) {
          weight += addUnits(text, routes, units, job);
          if (weight >= WINDOW_WEIGHT) yield takeWindow(false);
          job.signal.throwIfAborted();
        }
        section.unfinished--;
      } finally {
        merge.expect(section);
      }
      if (merge.isBehind) yield takeWindow(false);
    }
    job.progress.fileRead(source.size * source.to.length);
    merge.close(run);
  }
  yield takeWindow(true);
}

/** A source that cannot be read fails alone. */
async function* sectionsOf(
  run: SourceRun,
  job: Job,
  merge: Merge,
): AsyncGenerator<{ section: Section; routes: Routes }> {
  const { source } = run;
  let routes: Routes | undefined;
  const keyOf = keysFor(source, job);
  let unclaimed: SectionContent | undefined;
  try {
    for await (unclaimed of source.read(readContext(run, job))) {
      job.signal.throwIfAborted();
      const section = sectionOf(unclaimed, run, keyOf, job);
      if (section.texts.length > 0) routes ??= await routesOf(section, job, merge);
      unclaimed = undefined;
      yield { section, routes: routes ?? [] };
    }
    if (source.kind !== 'file') return;
    job.report.totals.files++;
    if (!routes)
      job.report.warn({
        ...placeIn(run),
        code: 'nothing-to-translate',
        message: 'Nothing in it was found to translate.',
      });
  } catch (error) {
    await Promise.resolve(unclaimed?.close?.()).catch(() => undefined);
    job.signal.throwIfAborted();
    merge.fail(run, error);
  }
}

function readContext(run: SourceRun, { options, signal, progress, report }: Job): Omit<ReadContext, 'options'> {
  const { from, to, name } = run.source;
  return {
    source: from,
    targets: to,
    force: options.force,
    signal,
    warn: (message, id, details) => report.warn({ ...placeIn(run, id), code: 'format-warning', ...details, message }),
    progress: (activity, done, total) => progress.busyWith(`${name}: ${done} of ${total} ${activity}`),
  };
}

type KeyOf = (segment: Segment) => string;

/** Unique keys take memory that grows with the file, so they are made only for a job that uses them. */
function keysFor(source: Source, { options, memory }: Job): KeyOf {
  if (source.keyOf) return source.keyOf;
  const keys = options.onSegment || memory.hasPlaceCorrections ? new SegmentKeys() : undefined;
  return (segment) => keys?.next(segment) ?? segment.id;
}

/** It counts as unfinished until all of its units are made. */
function sectionOf(content: SectionContent, run: SourceRun, keyOf: KeyOf, job: Job): Section {
  const section: Section = { run, content, texts: [], unfinished: 1, weight: 0 };
  for (const segment of content.segments) {
    const [key, phrase] = [keyOf(segment), phraseOf(segment)];
    if (!phrase) continue;
    const hash = phraseKey(job.project, phrase.content);
    const index = section.texts.length;
    const [labelKey, maxLength] = [labelKeyOf(phrase.content, segment.key), job.lengthLimitOf(segment)];
    section.texts.push({
      segment,
      key,
      phrase,
      hash,
      labelKey,
      maxLength,
      characters: codePointsOf(segment),
      section,
      index,
      units: [],
    });
  }
  const characters = sum(section.texts, (text) => text.characters);
  checkHeapRoom(run.source.name, { texts: section.texts.length, characters, languages: run.targets.length });
  return section;
}

/** Settles the source language from the first section with words, and then finds each target's route. */
async function routesOf({ run, content, texts }: Section, job: Job, merge: Merge): Promise<Routes> {
  const { source } = run;
  run.language ??= content.language && tryLanguage(content.language);
  if (!run.language) {
    const words = texts.map(({ phrase }) => plainText(phrase.content));
    run.language = await job.sourceLanguages.of(source.name, words, source.to);
    if (run.language && !source.text) job.report.detected.set(source.name, run.language);
  }
  source.onLanguage?.(run.language);

  const routes: (Route | undefined)[] = [];
  for (const target of run.targets) {
    const route = await job.routes.get({ source: run.language, target: target.language }).catch((error: unknown) => {
      if (error instanceof StoreError) job.stop(error);
      return void merge.fail(run, error, target);
    });
    if (route?.channels.length === 0) {
      job.report.warn({
        ...placeIn(run),
        code: 'already-in-target-language',
        message: `It is in ${languageName(target.language)} already, and is copied as it is.`,
        hint: source.from ? undefined : { option: 'from', text: 'If it is not, give its language with {option}.' },
      });
    }
    routes.push(route);
  }
  return routes;
}

/** Adds a unit for each language that the text is wanted in, and returns their weight. */
function addUnits(text: SourceText, routes: Routes, window: Unit[], { report }: Job): number {
  const { section, segment, characters } = text;
  const before = window.length;
  for (const [at, { gauge }] of section.run.targets.entries()) {
    const route = routes[at];
    if (!route || segment.languages?.includes(route.target) === false) continue;
    text.units[at] = unitOf(text, route);
    window.push(text.units[at]);
    gauge.total += characters;
  }
  const count = window.length - before;
  const weight = (characters + UNIT_WEIGHT) * Math.max(1, count);
  report.countAsked(characters, count);
  section.unfinished += count;
  section.weight += weight;
  return weight;
}
