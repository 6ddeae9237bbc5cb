import { readFile } from 'node:fs/promises';
import { noSpending } from '../../engine/job/bill.ts';
import { ReportBuilder } from '../../engine/job/report-builder.ts';
import type { Report } from '../../engine/report.ts';
import { fileOutput } from '../../files/file-output.ts';

/** The report of a job that could not start. */
export function emptyReport(error: string): Report {
  const stoppedBy = { code: 'failed', message: error };
  return new ReportBuilder().build({ stoppedBy, seconds: 0, spent: noSpending(), providers: [] });
}

/** `onlyOverReport` is for a path that was never checked against the inputs, and may be one of them. */
export async function writeReport(path: string, report: object, { onlyOverReport = false } = {}): Promise<void> {
  const old = onlyOverReport && !path.startsWith('/dev/') ? await readFile(path, 'utf8').catch(() => '') : '';
  if (old && !(old.includes('"totals":') && old.includes('"failures":'))) return;
  const output = fileOutput(path);
  await output.write(Buffer.from(`${JSON.stringify(report, null, 2)}\n`));
  await output.commit();
}
