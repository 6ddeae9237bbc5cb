import { cached } from '../../core/collections.ts';
import { explain, explainAt } from '../../core/diagnostics.ts';
import { languageName } from '../../core/language.ts';
import { formatCount } from '../../core/numbers.ts';
import { dollars } from '../../engine/job/cost-limit.ts';
import type { Failure, Report, Spending, Warning } from '../../engine/report.ts';
import type { SyncReport } from '../../project/types.ts';
import { asFlag } from '../spelling.ts';
import { counted, duration } from '../terminal.ts';

const MOST_FAILURES = 10;
const MOST_WARNINGS = 5;
const MOST_REPLACED = 50;
const REPLACED_CODES = ['translation-replaced', 'translation-removed'];

interface Verbosity {
  readonly quiet?: boolean;
  /** The file that holds all of it. */
  readonly report?: string;
}

/** A few lines on how a job went, with the worst news last. */
export function summarise(report: SyncReport, verbosity: Verbosity): string[] {
  const { totals, spent, outputs, error, stoppedBy } = report;
  const news = totals.segments > 0 && (totals.translated > 0 || !error) && !verbosity.quiet;
  const kept = error && spent.requests > 0 ? ' What was translated is in the memory: run it again to go on.' : '';
  const written = outputs.filter(({ output }) => output !== 'standard output').length;
  const outcome = [
    `Translated ${totals.failed > 0 || error ? `${formatCount(totals.translated)} of ` : ''}${counted(totals.segments, 'segment')}`,
    totals.reused > 0 && ` (${formatCount(totals.reused)} reused)`,
    written > 0 && ` into ${counted(written, 'file')}`,
    ` in ${duration(report.seconds)}.`,
  ];
  return [
    ...(verbosity.quiet ? [] : keptLine(report)),
    ...(news ? [...findings(report), outcome.filter(Boolean).join('')] : []),
    ...(news ? report.providers.map((figures) => `${figures.provider}: ${spending(figures)}.`) : []),
    ...(verbosity.quiet ? [] : deletedLine(report)),
    // A person must hear of each of these, even from a quiet run.
    ...replacedLines(report, verbosity),
    ...remarks(
      { ...report, warnings: report.warnings.filter(({ code }) => !REPLACED_CODES.includes(code)) },
      verbosity,
    ),
    ...(error ? [`error: ${stoppedBy ? explainAt(stoppedBy, asFlag) : error}${kept}`] : []),
  ];
}

function keptLine({ kept: { translations, files } }: SyncReport): string[] {
  const kept = [translations > 0 && counted(translations, 'translation'), files > 0 && counted(files, 'file')];
  return kept.some(Boolean) ? [`Already up to date: ${kept.filter(Boolean).join(' and ')}.`] : [];
}

function deletedLine({ deleted }: SyncReport): string[] {
  const named = [...deleted.slice(0, MOST_WARNINGS), ...(deleted.length > MOST_WARNINGS ? ['…'] : [])].join(', ');
  return deleted.length > 0
    ? [`Deleted ${counted(deleted.length, 'output')} whose source is gone or renamed: ${named}`]
    : [];
}

function replacedLines({ warnings }: SyncReport, { report }: Verbosity): string[] {
  const lines = warnings
    .filter(({ code }) => REPLACED_CODES.includes(code))
    .map((each) => `warning: ${describe([each])}`);
  const hidden = lines.length - MOST_REPLACED;
  const rest = `warning: ${formatCount(hidden)} more of people's translations were replaced or removed${report ? `: see ${report}` : ''}.`;
  return hidden > 0 ? [...lines.slice(0, MOST_REPLACED), rest] : lines;
}

export function findings({ detected, glossary }: Pick<Report, 'detected' | 'glossary'>): string[] {
  const languages = [...new Set(Object.values(detected))].map(languageName);
  const misses = glossary?.nearMisses.length ? `, ${formatCount(glossary.nearMisses.length)} missed only by case` : '';
  return [
    ...(languages.length > 0 ? [`Detected ${languages.join(', ')}.`] : []),
    ...(glossary
      ? [`Glossary: ${formatCount(glossary.matched)} of ${counted(glossary.loaded, 'term')} matched${misses}.`]
      : []),
  ];
}

function spending({ requests, characters, inputTokens, outputTokens, cost }: Spending): string {
  const tokens = inputTokens + outputTokens;
  const amount = tokens > 0 ? counted(tokens, 'token') : counted(characters, 'character');
  return [counted(requests, 'request'), amount, ...(cost ? [`about ${dollars(cost)}`] : [])].join(', ');
}

/** The warnings and the failures. Those that say the same thing share a line. */
export function remarks(all: Pick<Report, 'warnings' | 'failures'>, { quiet, report }: Verbosity): string[] {
  const failures = all.failures.map((failure: Failure): Warning => ({ ...failure, message: failure.reason }));
  const rest = report ? `are in ${report}` : 'would be listed by --report FILE';
  const lines = (label: string, list: readonly Warning[], most: number): string[] => {
    const groups = new Map<string, Warning[]>();
    // A file that failed is always named.
    for (const item of list)
      cached(groups, item.id || label === 'warning' ? item.message : `${item.file} ${item.message}`, () => []).push(
        item,
      );
    const widestFirst = [...groups.values()].sort(([a], [b]) => Number(Boolean(a?.id)) - Number(Boolean(b?.id)));
    const hidden = widestFirst.slice(most).flat().length;
    const shown = widestFirst.slice(0, most).map((group) => `${label}: ${describe(group)}`);
    return hidden > 0 ? [...shown, `${label}: ${formatCount(hidden)} more ${rest}.`] : shown;
  };
  return [...(quiet ? [] : lines('warning', all.warnings, MOST_WARNINGS)), ...lines('failed', failures, MOST_FAILURES)];
}

function describe(group: readonly Warning[]): string {
  const { file, id, language } = group[0] as Warning;
  const message = explain(group[0] as Warning, asFlag);
  const place = [file, id, language && `into ${language}`].filter(Boolean).join(', ');
  const others = group.length > 1 ? ` (and ${formatCount(group.length - 1)} more)` : '';
  return place ? `${place}${others}: ${message}` : message;
}
