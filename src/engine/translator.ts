import { isProgrammingError, UsageError } from '../core/errors.ts';
import { parseLanguage } from '../core/language.ts';
import { bytesInput } from '../formats/kit/input.ts';
import { approvedEntry } from '../memory/approve.ts';
import { remember } from '../store/memory.ts';
import { detect } from './detect.ts';
import { noSpending } from './job/bill.ts';
import { COST_LIMIT, dollars, unknownPrice } from './job/cost-limit.ts';
import { DryRun, type DryRunOptions } from './job/dry-run.ts';
import { Job, type RunOptions } from './job/job.ts';
import { Resources } from './job/resources.ts';
import { runPipeline } from './pipeline.ts';
import { type Estimate, JobError, type Report } from './report.ts';
import { fileSource, fileSources, memoryOutput } from './sources/file.ts';
import { segmentsSource } from './sources/segments.ts';
import type { Source } from './sources/source.ts';
import { textSources } from './sources/text.ts';
import type { DocumentJob, JobDefaults, Translator, TranslatorOptions } from './types.ts';

const FAILURE_MODES = ['keep', 'drop', 'fail'];

/** Opens nothing until it is used. Jobs on one translator share its providers' quotas and connections. */
export function createTranslator(options: TranslatorOptions = {}): Translator {
  const resources = new Resources(options);
  const { formats } = resources;
  const defaults = options;

  async function run(sources: readonly Source[], given: RunOptions, dryRun?: DryRun): Promise<Report> {
    const options = withDefaults(given, defaults);
    checkOptions(options);
    if (options.maxCost !== undefined) checkCost(await plan(sources, options), options.maxCost);
    const job = new Job(resources, sources, options, dryRun);
    await job.start();
    if (options.batch && !dryRun) {
      const unreviewed = { ...options, review: '', reviewAll: false, signal: job.signal };
      await job.awaitBatches(async (onRequest) => {
        await plan(sources, unreviewed, onRequest).catch((error: unknown) => {
          throw error instanceof JobError ? error.cause : error;
        });
      });
    }
    await runPipeline(job);
    const report = await job.end();
    const { aborted, reason } = job.signal;
    if (!aborted) return report;
    if (isProgrammingError(reason) && reason !== options.signal?.reason) throw reason;
    // What a dry run counted was never spent.
    throw new JobError(dryRun ? { ...report, spent: noSpending(), providers: [] } : report, reason);
  }

  async function plan(
    sources: readonly Source[],
    options: RunOptions,
    onRequest?: DryRunOptions['onRequest'],
  ): Promise<Estimate> {
    const dryRun = new DryRun({ batch: withDefaults(options, defaults).batch, onRequest });
    const unwritten = sources.map((source) => ({
      ...source,
      writer: undefined,
      onSegment: undefined,
      onEnd: undefined,
    }));
    const silent = { ...options, maxCost: undefined, onSegment: undefined, onProgress: undefined };
    const { spent, totals, providers, detected, glossary, warnings, failures } = await run(unwritten, silent, dryRun);
    const { lowerBound, seconds, concurrency, outline, downloads } = dryRun;
    return {
      ...spent,
      lowerBound,
      seconds,
      totals,
      providers,
      concurrency,
      outline,
      downloads,
      detected,
      glossary,
      warnings,
      failures,
    };
  }

  return {
    async translateTexts(texts, options) {
      const { sources, results } = textSources(texts, options, formats);
      return { texts: results, report: await run(sources, options) };
    },

    async translateDocument({ name, bytes }, options) {
      const outputs: Record<string, Uint8Array> = {};
      let error: unknown;
      const document: DocumentJob = {
        input: bytesInput(name, bytes),
        format: options.format,
        output: (language) =>
          memoryOutput(name, (translated) => {
            outputs[language] = translated;
          }),
        onEnd(results) {
          error = results.find((result) => result.error)?.error;
        },
      };
      const report = await run([fileSource(document, options, formats)], options);
      if (report.outputs.length === 0 && error) throw error;
      return { outputs, report };
    },

    translateDocuments: async (documents, options) => run(fileSources(documents, options, formats), options),

    async translateSegments(segments, options) {
      const { source, translations } = segmentsSource(segments, options);
      const report = await run([source], options);
      return { translations: translations(), report };
    },

    planTexts: async (texts, options) => plan(textSources(texts, options, formats).sources, options),

    planDocuments: async (documents, options) => plan(fileSources(documents, options, formats), options),

    async detectLanguage(text) {
      const [best] = (await detect([text])).guesses;
      return best && { language: best.language, confidence: best.score };
    },

    async providers(target) {
      const channels = await resources.channels.serving(target && parseLanguage(target));
      return channels.map(({ provider }) => provider);
    },

    async correct(corrections) {
      const entries = corrections.map((correction, index) => {
        const entry = approvedEntry(correction);
        if (typeof entry !== 'string') return entry;
        throw new UsageError(
          `Correction ${index + 1} cannot be kept: ${entry}. Keep the source's placeholders and tags.`,
        );
      });
      await remember(await resources.store(), entries);
    },

    close: () => resources.close(),
  };
}

function withDefaults(options: RunOptions, defaults: JobDefaults): RunOptions {
  return {
    ...options,
    style: options.style ?? defaults.style,
    formality: options.formality ?? defaults.formality,
    maxLength: options.maxLength ?? defaults.maxLength,
    review: options.review ?? defaults.review,
    reviewAll: options.reviewAll ?? defaults.reviewAll,
    batch: options.priority !== 'interactive' && (options.batch ?? defaults.batch),
  };
}

function checkOptions({ onFailure = 'keep', maxCost = 0, review, reviewAll }: RunOptions): void {
  if (reviewAll && !review) {
    const hint = { option: 'review', text: 'Name one with {option}.' };
    throw new UsageError('Everything is to be reviewed, and no provider is named for it.', { hint });
  }
  if (!FAILURE_MODES.includes(onFailure)) {
    throw new UsageError(`"${onFailure}" is not a failure mode. Use one of: ${FAILURE_MODES.join(', ')}.`);
  }
  if (!(maxCost >= 0)) throw new UsageError('The cost limit must be a number of US dollars, zero or more.');
}

function checkCost({ cost, providers }: Estimate, maxCost: number): void {
  if (cost === null) throw unknownPrice(providers.find((figures) => figures.cost === null)?.provider ?? '');
  if (cost <= maxCost) return;
  const message = `The job would cost ${dollars(cost)}, and the limit is ${dollars(maxCost)}. Nothing was sent.`;
  throw new UsageError(message, COST_LIMIT);
}
