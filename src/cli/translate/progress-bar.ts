import type { WriteStream } from 'node:tty';
import type { Progress } from '../../engine/types.ts';
import { bar, CLEAR_LINE, duration, printable } from '../terminal.ts';

const REDRAW_MS = 80;

export interface ProgressBar {
  update(progress: Progress): void;
  clear(): void;
}

export function progressBar(terminal: Pick<WriteStream, 'write' | 'columns'>, now = Date.now): ProgressBar {
  const startedAt = now();
  let drawnAt = 0;
  return {
    update({ fraction, totals, activity, delay }) {
      if (now() - drawnAt < REDRAW_MS) return;
      drawnAt = now();
      // What the memory supplied took no time, and says nothing about the pace of the rest.
      const settled = totals.translatedCharacters + totals.failedCharacters;
      const bought = settled > 0 ? fraction * (1 - totals.reusedCharacters / settled) : 0;
      const seconds = (drawnAt - startedAt) / 1000;
      const left = bought > 0 && seconds >= 1 ? `${duration((seconds * (1 - fraction)) / bought)} left` : '';
      const line = [bar(fraction), `${Math.floor(fraction * 100)}%`, left, activity ?? delay?.message]
        .filter(Boolean)
        .join('  ');
      terminal.write(CLEAR_LINE + printable(line).slice(0, (terminal.columns || 80) - 1));
    },
    clear: () => void terminal.write(CLEAR_LINE),
  };
}
