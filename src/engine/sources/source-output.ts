import { type Diagnostic, explain } from '../../core/diagnostics.ts';
import { WordferryError } from '../../core/errors.ts';
import { type Content, isTerm, type Segment } from '../../core/segment.ts';
import type { TranslatorKind } from '../../formats/format.ts';
import type { Job } from '../job/job.ts';
import { failureOf } from '../job/report-builder.ts';
import type { DocumentResult, SegmentResult } from '../types.ts';
import { isStopgap, type Section, type SourceText, type Unit } from '../unit.ts';
import { placeIn, type SourceRun, type TargetRun } from './source-run.ts';

const DROPPED: Diagnostic = { code: 'dropped', message: 'It failed in another language.' };

/** The way out for one source: it reports each section's results, writes them, and publishes whole outputs. */
export class SourceOutput {
  readonly #run: SourceRun;
  readonly #job: Job;

  constructor(run: SourceRun, job: Job) {
    this.#run = run;
    this.#job = job;
  }

  async write(section: Section): Promise<void> {
    const run = this.#run;
    for (const text of section.texts) this.#report(text);
    if (!run.source.writer) return;

    const texts = new Map(section.texts.map((text) => [text.segment, text]));
    for (const [at, target] of run.targets.entries()) {
      const { language } = target;
      const holdsTranslations = section.content.holdsTranslations?.(language) ?? false;
      target.isWorthWriting ||= holdsTranslations;
      // The few texts that an update adds tell nothing about their file.
      if (run.source.kind === 'file' && !holdsTranslations && !this.#job.dryRun) {
        for (const { phrase, characters, units } of section.texts) {
          const unit = units[at];
          if (unit?.target)
            target.unchanged.add(
              { source: phrase.content, target: unit.target, warnings: unit.warnings, characters },
              unit.route,
            );
        }
      }
      await this.#attempt(target, () => {
        target.writer ??= run.source.writer?.(language);
        return target.writer?.write(section.content, {
          source: run.language,
          target: language,
          of: (segment) =>
            segment.languages?.includes(language) === false
              ? undefined
              : translationOf(segment, texts.get(segment), at),
          translatorOf: (segment) => translatorOf(texts.get(segment)?.units[at]),
          warn: (message, id, details) =>
            this.#job.report.warn({ ...placeIn(run, id, language), code: 'format-warning', ...details, message }),
        });
      });
    }
  }

  /** Lets go of what is held open. A text with a failure is not delivered, nor a file that would be all source. */
  async end(): Promise<void> {
    await Promise.all(
      this.#run.targets.map(async (target) => {
        const unchanged = target.state === 'open' && target.unchanged.error(target.language);
        if (unchanged) this.fail(unchanged, target);
        if (target.failures.length > 0 && (!target.isWorthWriting || this.#run.source.text)) target.state = 'abandoned';
        await this.#attempt(target, () => target.writer?.end?.());
      }),
    );
  }

  async publish(): Promise<void> {
    const { source, targets } = this.#run;
    // Languages may share a file, whose last version holds them all, so those of one name take turns.
    const turns = new Map<string | undefined, Promise<void>>();
    for (const target of targets) {
      const commit = (): Promise<void> => this.#attempt(target, () => target.writer?.commit());
      turns.set(target.writer?.name, turns.get(target.writer?.name)?.then(commit) ?? commit());
    }
    await Promise.all(turns.values());
    for (const target of targets) {
      const { language, writer } = target;
      if (target.state !== 'open') continue;
      target.state = 'written';
      const output = source.kind === 'file' ? writer?.name : undefined;
      this.#job.report.countDelivered(output === undefined ? undefined : { file: source.name, language, output });
    }
    await this.discard();
    await source.onEnd?.(targets.map(resultOf));
  }

  /** Throws away all that is not published. Whatever led here matters more than a failure to clean up. */
  async discard(): Promise<void> {
    for (const target of this.#run.targets) {
      const { writer, state } = target;
      if (state === 'written') continue;
      target.writer = undefined;
      await writer?.discard?.().catch(() => undefined);
    }
  }

  /** Gives up one language and lets the others go on, or gives up all. */
  fail(error: unknown, only?: TargetRun): void {
    const { signal, report } = this.#job;
    const failure = failureOf(placeIn(this.#run, undefined, only?.language), error);
    // What the job's own stop broke off is no fault of the file.
    if (!signal.aborted || error !== signal.reason) report.failures.push(failure);
    for (const target of only ? [only] : this.#run.targets) {
      target.state = 'abandoned';
      target.error ??= error;
      target.failures.push(failure);
    }
  }

  async #attempt(target: TargetRun, step: () => unknown): Promise<void> {
    try {
      if (target.state === 'open') await step();
    } catch (error) {
      this.fail(error, target);
    }
  }

  #report(text: SourceText): void {
    const { report, options } = this.#job;
    const drops = options.onFailure === 'drop' && text.units.some((unit) => unit?.failure);
    for (const [at, target] of this.#run.targets.entries()) {
      const unit = text.units[at];
      if (unit?.failure) this.#reportFailure(unit, unit.failure, target);
      else if (unit && drops) this.#drop(unit, target);
      else target.isWorthWriting = true;
      for (const warning of unit?.warnings ?? []) {
        report.warn({ ...placeIn(this.#run, text.segment.id, target.language), ...warning });
      }
      if (!unit || !(options.onSegment || this.#run.source.onSegment)) continue;
      const result = segmentResultOf(unit);
      this.#run.source.onSegment?.(result);
      options.onSegment?.(result);
    }
  }

  #reportFailure({ text, route }: Unit, diagnostic: Diagnostic, target: TargetRun): void {
    target.failedCharacters += text.characters;
    const { code, message: reason, hint } = diagnostic;
    if (diagnostic === route.failure) {
      // A language that has no provider left fails once for the whole source.
      if (target.state === 'open') this.fail(new WordferryError(reason, diagnostic), target);
      return;
    }
    const failure = { ...placeIn(this.#run, text.segment.id, target.language), code, reason, ...(hint && { hint }) };
    target.failures.push(failure);
    this.#job.report.failures.push(failure);
  }

  /** The report lists only the failure that caused this one. */
  #drop(unit: Unit, target: TargetRun): void {
    const { report } = this.#job;
    report.countFinished(unit, -1);
    Object.assign(unit, {
      target: undefined,
      failure: DROPPED,
      warnings: undefined,
      origin: undefined,
      provider: undefined,
    });
    report.countFinished(unit);
    target.failedCharacters += unit.text.characters;
    const place = placeIn(this.#run, unit.text.segment.id, target.language);
    target.failures.push({ ...place, code: DROPPED.code, reason: DROPPED.message });
  }
}

/** A segment without words is its own translation. */
function translationOf(segment: Segment, text: SourceText | undefined, targetIndex: number): Content | undefined {
  if (!text) return segment.content;
  const target = text.units[targetIndex]?.target;
  return target && text.phrase.restore(target);
}

function translatorOf(unit: Unit | undefined): TranslatorKind {
  if (unit?.origin === 'approved') return 'approved';
  if (unit?.provider === 'pseudo') return 'pseudo';
  const channel = unit?.route.channels.find(({ provider }) => provider.name === unit.provider);
  return unit && channel && isStopgap(channel, unit.route) ? 'stopgap' : 'machine';
}

function resultOf({ language, state, gauge, failedCharacters, failures, error }: TargetRun): DocumentResult {
  return { language, written: state === 'written', characters: gauge.total, failedCharacters, failures, error };
}

function segmentResultOf(unit: Unit): SegmentResult {
  const { text, target, failure, warnings = [] } = unit;
  const { source, language } = text.section.run;
  return {
    file: source.name,
    textId: source.text?.id,
    key: text.key,
    segment: text.segment,
    source: language,
    language: unit.route.target,
    phrase: text.phrase.content,
    labels: text.phrase.labels(),
    answer: target,
    translation: target && text.phrase.restore(target),
    terms: unit.content.filter(isTerm),
    origin: unit.origin,
    provider: unit.provider,
    warnings: warnings.map((warning) => explain(warning)),
    failure: failure && explain(failure),
    diagnostics: failure ? [failure] : warnings,
  };
}
