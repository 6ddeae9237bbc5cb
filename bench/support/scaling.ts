import { startAzure } from '../../test/support/doubles/azure.ts';
import { COMMAND, type Measured, measure, workFolder } from './process.ts';
import { Prose } from './prose.ts';
import { report } from './report.ts';

const TEXTS = 20_000;

export type Make = (texts: string[]) => string | Uint8Array;
export const each = (texts: string[], write: (text: string, at: number) => string): string =>
  texts.map(write).join('\n');

async function translate(name: string, make: Make, length: number): Promise<Measured> {
  const prose = new Prose();
  const cwd = workFolder([[name, make(Array.from({ length }, () => prose.sentence(60)))]]);
  const azure = await startAzure();
  const flags = ['--provider', 'azure', '--from', 'en', '--to', 'ru', '-f', name, '-o', `ru-${name}`];
  return measure([COMMAND, ...flags], cwd, azure.env).finally(azure.close);
}

/** Measures each file at a large size beside a tenth of it, on a provider that answers at once. */
export async function reportScaling(files: Readonly<Record<string, Make>>): Promise<void> {
  for (const [name, make] of Object.entries(files)) {
    const tenth = await translate(name, make, TEXTS / 10);
    const whole = await translate(name, make, TEXTS);
    const ratio = whole.seconds / tenth.seconds;
    report({
      name: `20,000 texts in ${name.slice(1)}`,
      measured: `${ratio.toFixed(1)} times a tenth of it (${whole.seconds.toFixed(1)} s and ${tenth.seconds.toFixed(1)} s), ${whole.peakMiB.toFixed(0)} MiB`,
      target: 'at most 12 times',
      holds: ratio <= 12,
    });
  }
}
