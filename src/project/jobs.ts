import { cached } from '../core/collections.ts';
import { UsageError } from '../core/errors.ts';
import { dollars } from '../engine/job/cost-limit.ts';
import { type Estimate, JobError, type Report } from '../engine/report.ts';
import type { DocumentJob, JobOptions } from '../engine/types.ts';
import { glossaryOf } from './config/glossary.ts';
import { numberSetting } from './config/settings.ts';
import type { SourceFile } from './listing/source-file.ts';
import { joinEstimates, joinReports } from './reports.ts';
import type { Workspace } from './workspace.ts';

/** A source file, and what the engine is to do for it. */
export interface Work {
  readonly file: SourceFile;
  readonly document: DocumentJob;
}

interface DocumentGroup {
  readonly documents: readonly DocumentJob[];
  readonly options: JobOptions;
}

type RunOptions = Pick<JobOptions, 'force' | 'signal' | 'onProgress' | 'onSegment'>;

export async function planWork(work: readonly Work[], workspace: Workspace, options: RunOptions): Promise<Estimate> {
  return planJobs(await jobsOf(work, workspace, options), workspace);
}

/** Does not reject if a job stops early: the report says so, and `cause` is what stopped it. */
export async function runWork(
  work: readonly Work[],
  workspace: Workspace,
  options: RunOptions,
): Promise<{ report: Report; cause?: unknown }> {
  const jobs = await jobsOf(work, workspace, options);
  let budget = numberSetting('maxCost', workspace.settings.values.maxCost);
  // Each job checks its own estimate, and only here is their sum known.
  if (budget !== undefined && jobs.length > 1) refuseOverBudget(await planJobs(jobs, workspace), budget);

  const translator = await workspace.translator();
  const reports: Report[] = [];
  for (const job of jobs) {
    try {
      const report = await translator.translateDocuments(job.documents, { ...job.options, maxCost: budget });
      reports.push(report);
      if (budget !== undefined) budget = Math.max(0, budget - (report.spent.cost ?? 0));
    } catch (error) {
      if (!(error instanceof JobError)) throw error;
      return { report: joinReports([...reports, error.report]), cause: error.cause };
    }
  }
  return { report: joinReports(reports) };
}

async function planJobs(jobs: readonly DocumentGroup[], workspace: Workspace): Promise<Estimate> {
  const translator = await workspace.translator();
  const estimates: Estimate[] = [];
  for (const { documents, options } of jobs) estimates.push(await translator.planDocuments(documents, options));
  return joinEstimates(estimates);
}

/** Files share a job, and so its requests, unless they differ in their context, their glossary or their provider. */
async function jobsOf(work: readonly Work[], workspace: Workspace, options: RunOptions): Promise<DocumentGroup[]> {
  const groups = new Map<string, Work[]>();
  for (const each of work) {
    const { settings, provider } = each.file;
    cached(groups, JSON.stringify([settings.context, settings.glossary, provider]), () => []).push(each);
  }
  const jobs: DocumentGroup[] = [];
  for (const group of groups.values()) {
    const { settings, provider } = (group[0] as Work).file;
    const to = [...new Set(group.flatMap(({ document }) => document.to ?? []))];
    const isRouted = provider !== undefined && !workspace.options.provider;
    jobs.push({
      documents: group.map(({ document }) => document),
      options: {
        ...options,
        to,
        glossary: await glossaryOf(settings, workspace.folder, workspace.options.env),
        context: settings.context,
        onFailure: settings.onFailure,
        split: settings.split,
        routes: isRouted ? Object.fromEntries(to.map((language) => [language, provider])) : undefined,
      },
    });
  }
  return jobs;
}

function refuseOverBudget({ cost }: Estimate, budget: number): void {
  if (cost === null || cost <= budget) return;
  throw new UsageError(`The job would cost ${dollars(cost)}, and the limit is ${dollars(budget)}. Nothing was sent.`, {
    code: 'cost-limit',
    hint: { option: 'maxCost', text: 'Raise {option}, or translate less.' },
  });
}
