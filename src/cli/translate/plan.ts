import type { OptionValues } from 'commander';
import { formatCount } from '../../core/numbers.ts';
import { dollars } from '../../engine/job/cost-limit.ts';
import type { Estimate } from '../../engine/report.ts';
import { numberSetting } from '../../project/config/settings.ts';
import { describeDownload } from '../download-display.ts';
import { loadSettings } from '../settings.ts';
import { counted, duration, print, printJson, say, table } from '../terminal.ts';
import { withProject } from '../with-project.ts';
import { writeReport } from './report-file.ts';
import { findings, remarks } from './summary.ts';
import { statusOf } from './translate.ts';

/** Returns the exit status. */
export function plan(words: readonly string[], flags: OptionValues): Promise<number> {
  return withProject(words, flags, async (project) => {
    const estimate = await project.plan({ force: flags.force, accept: flags.accept });
    const maxCost = numberSetting('maxCost', (await loadSettings(flags)).values.maxCost);
    if (flags.json) printJson(estimate);
    else print([...findings(estimate), table(rowsOf(estimate, maxCost))].join('\n'));
    for (const line of remarks(estimate, flags)) say(line);
    if (flags.report) await writeReport(flags.report, estimate);
    return statusOf({ ...estimate, status: estimate.failures.length > 0 ? 'partial' : 'done' });
  });
}

function rowsOf(estimate: Estimate, maxCost: number | undefined): string[][] {
  const { totals, providers, requests, lowerBound, characters, inputTokens, outputTokens, cost, seconds } = estimate;
  const share = totals.characters > 0 ? Math.round((100 * totals.reusedCharacters) / totals.characters) : 0;
  const overLimit = maxCost !== undefined && cost !== null && cost > maxCost ? ', which is over --max-cost' : '';
  const rows = {
    Provider: providers.map(({ provider, model }) => (model ? `${provider} (${model})` : provider)).join(', '),
    Input: `${counted(totals.files, 'file')}; over all languages, ${counted(totals.segments, 'segment')} and ${counted(totals.characters, 'character')}`,
    Saved: `${counted(totals.reusedCharacters, 'character')} (${share}%) by duplicates and the memory`,
    Download: estimate.downloads.map((download) => describeDownload(download, 'about ')).join(', '),
    Requests: `${formatCount(requests)} (no plan has fewer than ${formatCount(lowerBound)})`,
    Characters: `${formatCount(characters)} to send`,
    Tokens: inputTokens > 0 ? `about ${formatCount(inputTokens)} in, ${formatCount(outputTokens)} out` : '',
    Cost: cost === null ? 'unknown: the provider has no price in the settings' : `about ${dollars(cost)}${overLimit}`,
    Time: seconds
      ? `at least ${duration(seconds)} under the quota`
      : `no wait: ${seconds === null ? 'no quota is set' : 'it fits the quota'}`,
  };
  return Object.entries(rows).filter(([, value]) => value);
}
