import { readFile } from 'node:fs/promises';
import type { Report } from '../../engine/report.ts';
import { writeWhole } from '../../files/file-output.ts';
import { joinReports } from '../../project/reports.ts';

/** The report of a run that translated nothing. */
export function emptyReport(): Report {
  return joinReports([]);
}

/** `onlyOverReport` is for a path that was never checked against the inputs, and may be one of them. */
export async function writeReport(path: string, report: object, { onlyOverReport = false } = {}): Promise<void> {
  const old = onlyOverReport && !path.startsWith('/dev/') ? await readFile(path, 'utf8').catch(() => '') : '';
  if (old && !(old.includes('"totals":') && old.includes('"failures":'))) return;
  await writeWhole(path, `${JSON.stringify(report, null, 2)}\n`);
}
