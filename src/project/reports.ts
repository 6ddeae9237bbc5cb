import { sum } from '../core/collections.ts';
import { noSpending } from '../engine/job/bill.ts';
import { noTotals } from '../engine/job/report-builder.ts';
import type { Estimate, Failure, Report, Warning } from '../engine/report.ts';

/** The reports of jobs that ran one after the other, as one. Of none, it is the report of having done nothing. */
export function joinReports(reports: readonly Report[]): Report {
  const [first, second] = reports;
  if (first && !second) return first;
  const stopped = reports.find(({ error }) => error !== undefined);
  const statuses = new Set(reports.map(({ status }) => status));
  return {
    ...joinFindings(reports),
    status: stopped ? 'failed' : statuses.size > 1 ? 'partial' : (first?.status ?? 'done'),
    error: stopped?.error,
    stoppedBy: stopped?.stoppedBy,
    seconds: sum(reports, ({ seconds }) => seconds),
    spent: addUp(
      noSpending(),
      reports.map(({ spent }) => spent),
    ),
    reuse: reports.flatMap(({ reuse }) => reuse),
    outputs: reports.flatMap(({ outputs }) => outputs),
  };
}

export function joinEstimates(estimates: readonly Estimate[]): Estimate {
  const [first, second] = estimates;
  if (first && !second) return first;
  const waits = estimates.flatMap(({ seconds }) => seconds ?? []);
  return {
    ...joinFindings(estimates),
    ...addUp(noSpending(), estimates),
    lowerBound: sum(estimates, ({ lowerBound }) => lowerBound),
    seconds: waits.length > 0 ? sum(waits, (seconds) => seconds) : null,
    concurrency: Object.assign({}, ...estimates.map(({ concurrency }) => concurrency)),
    outline: estimates.flatMap(({ outline }) => outline),
    downloads: [...new Map(estimates.flatMap(({ downloads }) => downloads).map((it) => [it.model, it])).values()],
  };
}

/** The report of a run that a failure kept from starting, since it was to write all or nothing. */
export function stoppedReport({ code }: Failure): Report {
  const message = 'A file failed, so nothing was sent and nothing was written.';
  return { ...joinReports([]), status: 'failed', error: message, stoppedBy: { code, message } };
}

/** A report with the warnings and failures that came up beside its job. */
export function withRemarks(report: Report, warnings: readonly Warning[], failures: readonly Failure[]): Report {
  const isSpoiled = failures.length > 0 && report.status === 'done';
  return {
    ...report,
    status: isSpoiled ? 'partial' : report.status,
    warnings: [...warnings, ...report.warnings],
    failures: [...failures, ...report.failures],
  };
}

type Findings = Pick<Report, 'totals' | 'providers' | 'detected' | 'glossary' | 'warnings' | 'failures'>;

function joinFindings(all: readonly Findings[]): Findings {
  return {
    totals: addUp(
      noTotals(),
      all.map(({ totals }) => totals),
    ),
    providers: all.flatMap(({ providers }) => providers),
    detected: Object.assign({}, ...all.map(({ detected }) => detected)),
    glossary: all.find(({ glossary }) => glossary)?.glossary,
    warnings: all.flatMap(({ warnings }) => warnings),
    failures: all.flatMap(({ failures }) => failures),
  };
}

/** Adds each figure up. One that is unknown anywhere is unknown in the sum. */
function addUp<Figures extends Record<keyof Figures, number | null>>(zero: Figures, all: readonly Figures[]): Figures {
  const names = Object.keys(zero) as (keyof Figures)[];
  const totalOf = (name: keyof Figures): number | null =>
    all.some((figures) => figures[name] === null) ? null : sum(all, (figures) => figures[name] ?? 0);
  return Object.fromEntries(names.map((name) => [name, totalOf(name)])) as Figures;
}
