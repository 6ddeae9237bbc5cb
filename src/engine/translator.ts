import { UsageError } from '../core/errors.ts';
import { parseLanguage } from '../core/language.ts';
import { bytesInput } from '../formats/kit/input.ts';
import { approvedEntry } from '../memory/approve.ts';
import { remember } from '../store/memory.ts';
import { detect } from './detect.ts';
import { Accounts, dollars, unknownPrice } from './job/accounts.ts';
import { Job, type JobParts } from './job/job.ts';
import { Rehearsal } from './job/rehearsal.ts';
import { Resources } from './job/resources.ts';
import { type Task, taskOf, tasksOf } from './job/task.ts';
import { type Estimate, JobError, type Report } from './report.ts';
import { memoryOutput, textTasks } from './texts.ts';
import type { Output, Translator, TranslatorOptions } from './types.ts';

type Options = JobParts['options'];

const FAILURE_MODES = ['keep', 'drop', 'fail'];

/** Opens nothing until it is used. Jobs on one translator share its providers' quotas and connections. */
export function createTranslator(options: TranslatorOptions = {}): Translator {
  const resources = new Resources(options);
  const { formats } = resources;

  async function run(tasks: readonly Task[], options: Options, rehearsal?: Rehearsal): Promise<[Report, Job]> {
    checkOptions(options);
    if (options.maxCost !== undefined) checkCost(await plan(tasks, options), options.maxCost);
    return resources.withMemory(rehearsal !== undefined, async (memory) => {
      const job = new Job({ resources, memory, tasks, options, rehearsal });
      const report = await job.run();
      // What a dry run counted was never spent.
      const unspent = rehearsal && { spent: new Accounts(undefined).spent, providers: [] };
      if (job.signal.aborted) throw new JobError({ ...report, ...unspent }, job.signal.reason);
      return [report, job];
    });
  }

  async function plan(tasks: readonly Task[], options: Options): Promise<Estimate> {
    const rehearsal = new Rehearsal();
    const unwritten = tasks.map((task) => ({ ...task, output: undefined }));
    const silent = { ...options, maxCost: undefined, onSegment: undefined, onProgress: undefined };
    const [{ spent, totals, providers, detected, glossary, warnings, failures }] = await run(
      unwritten,
      silent,
      rehearsal,
    );
    const { lowerBound, seconds, outline } = rehearsal;
    return { ...spent, lowerBound, seconds, totals, providers, outline, detected, glossary, warnings, failures };
  }

  return {
    async translateTexts(texts, options) {
      const { tasks, results } = textTasks(texts, options, formats);
      const [report] = await run(tasks, options);
      return { texts: results, report };
    },

    async translateDocument({ name, bytes }, options) {
      const outputs: Record<string, Uint8Array> = {};
      const output = (language: string): Output =>
        memoryOutput(name, (translated) => {
          outputs[language] = translated;
        });
      const task = taskOf({ input: bytesInput(name, bytes), format: options.format, output }, options, formats);
      const [report, { tally }] = await run([task], options);
      if (report.outputs.length === 0 && tally.errors.length > 0) throw tally.errors[0];
      return { outputs, report };
    },

    async translateDocuments(documents, options) {
      const tasks = tasksOf(documents, options, formats);
      const [report] = await run(tasks, options);
      return report;
    },

    planTexts: async (texts, options) => plan(textTasks(texts, options, formats).tasks, options),

    async planDocuments(documents, options) {
      const tasks = tasksOf(documents, options, formats);
      return plan(tasks, options);
    },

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

function checkOptions({ onFailure = 'keep', maxCost = 0 }: Options): void {
  if (!FAILURE_MODES.includes(onFailure)) {
    throw new UsageError(`"${onFailure}" is not a failure mode. Use one of: ${FAILURE_MODES.join(', ')}.`);
  }
  if (!(maxCost >= 0)) throw new UsageError('The cost limit must be a number of US dollars, zero or more.');
}

function checkCost({ cost, providers }: Estimate, maxCost: number): void {
  if (cost === null) throw unknownPrice(providers.find((figures) => figures.cost === null)?.provider ?? '');
  if (cost <= maxCost) return;
  throw new UsageError(
    `The job would cost ${dollars(cost)}, and the limit is ${dollars(maxCost)}. Nothing was sent. Raise --max-cost, or translate less.`,
  );
}
