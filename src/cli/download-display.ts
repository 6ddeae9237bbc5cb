import type { WriteStream } from 'node:tty';
import { formatMegabytes } from '../core/numbers.ts';
import type { Download, DownloadProgress } from '../providers/provider.ts';
import { bar, CLEAR_LINE, printable } from './terminal.ts';

export interface DownloadDisplay {
  update(progress: DownloadProgress): void;
  clear(): void;
}

/** A model's name, size and licence, as far as they are known. */
export function describeDownload({ model, bytes, licence }: Download, about = ''): string {
  const facts = [bytes && about + formatMegabytes(bytes), licence && `licence: ${licence}`].filter(Boolean);
  return facts.length > 0 ? `${model} (${facts.join(', ')})` : model;
}

/** Announces each download in a line that stays, and on a terminal draws its bar below that. */
export function downloadDisplay(output: Pick<WriteStream, 'write' | 'isTTY'>): DownloadDisplay {
  const announced = new Set<string>();
  const clearLine = output.isTTY ? CLEAR_LINE : '';
  let drawn = '';
  return {
    update(progress) {
      const { model, bytes, receivedBytes } = progress;
      if (!announced.has(model))
        output.write(`${clearLine}${printable(`Downloading ${describeDownload(progress)}.`)}\n`);
      announced.add(model);
      const line = `${bar(receivedBytes / bytes)}  ${formatMegabytes(receivedBytes)} of ${formatMegabytes(bytes)}`;
      if (output.isTTY && line !== drawn) output.write(CLEAR_LINE + line);
      drawn = line;
    },
    clear: () => void output.write(clearLine),
  };
}
