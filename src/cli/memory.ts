import { once } from 'node:events';
import type { OptionValues } from 'commander';
import { sum } from '../core/collections.ts';
import { parseLanguage } from '../core/language.ts';
import { formatCount } from '../core/numbers.ts';
import type { Content } from '../core/segment.ts';
import { fileOutput } from '../files/file-output.ts';
import { fileInput } from '../formats/kit/input.ts';
import { exportTmx } from '../memory/tmx-export.ts';
import { importTmx } from '../memory/tmx-import.ts';
import { browse, forget, type MemoryFilter, memoryFigures } from '../store/memory.ts';
import { numberOf } from './settings.ts';
import { counted, print, printJson, say, table } from './terminal.ts';
import { withStore } from './with-store.ts';

const MOST_SKIPS_SHOWN = 5;

function filterOf({ to, provider, project }: OptionValues): MemoryFilter {
  return { targetLanguage: to && parseLanguage(to), provider: provider?.toLowerCase(), project };
}

export function showFigures(flags: OptionValues): Promise<void> {
  return withStore(async (store) => {
    const figures = await memoryFigures(store, filterOf(flags));
    if (flags.json) return printJson(figures);
    const rows = figures.map(({ sourceLanguage, targetLanguage, provider, translations, characters }) => [
      sourceLanguage || 'any',
      targetLanguage,
      provider,
      formatCount(translations),
      formatCount(characters),
    ]);
    if (rows.length > 0) print(table([['From', 'To', 'Provider', 'Translations', 'Characters'], ...rows]));
    const total = sum(figures, ({ translations }) => translations);
    print(`${counted(total, 'translation')} in ${store.location}`);
  });
}

export function search(text: string, flags: OptionValues): Promise<void> {
  const limit = numberOf('--limit', flags.limit);
  return withStore(async (store) => {
    const found = [];
    for await (const entry of browse(store, { ...filterOf(flags), text })) {
      if (found.length >= limit) break;
      const { sourceLanguage: from, targetLanguage: to, provider } = entry;
      found.push({ from, to, provider, source: shown(entry.source), target: shown(entry.target) });
    }
    if (flags.json) return printJson(found);
    for (const { from = 'any', to, provider, source, target } of found) {
      print(`${from} → ${to} (${provider})\n  ${source}\n  ${target}`);
    }
    if (found.length === 0) say(`Nothing in the memory holds "${text}".`);
  });
}

function shown(content: Content): string {
  const code = { open: '<#>', close: '</#>', word: '{#}', mark: '', break: ' ⏎ ' };
  return content
    .map((inline) => (typeof inline === 'string' ? inline : code[inline.kind].replace('#', `${inline.id}`)))
    .join('');
}

export function clear(flags: OptionValues): Promise<void> {
  return withStore(async (store) => {
    const filter = filterOf(flags);
    // People's work cannot be bought again.
    const approved = flags.all || filter.provider === 'approved' ? undefined : false;
    const removed = await forget(store, { ...filter, approved });
    const kept = sum(await memoryFigures(store, filter), ({ translations }) => translations);
    print(
      `Removed ${counted(removed, 'translation')}.${kept > 0 ? ` Kept ${formatCount(kept)} of people's: --all removes those too.` : ''}`,
    );
  });
}

export function importFile(file: string, { from, project = '' }: OptionValues): Promise<void> {
  return withStore(async (store) => {
    const options = { source: from && parseLanguage(from), project };
    const { imported, skipped } = await importTmx(store, await fileInput(file), options);
    for (const reason of skipped.slice(0, MOST_SKIPS_SHOWN)) say(`warning: ${file}, ${reason}`);
    print(
      `Imported ${counted(imported, 'translation')}${skipped.length > 0 ? `, and skipped ${formatCount(skipped.length)}` : ''}.`,
    );
  });
}

export function exportFile(file: string | undefined, flags: OptionValues): Promise<void> {
  return withStore(async (store) => {
    const output = file ? fileOutput(file) : undefined;
    try {
      for await (const text of exportTmx(store, filterOf(flags))) {
        if (output) await output.write(Buffer.from(text));
        else if (!process.stdout.write(text)) await once(process.stdout, 'drain');
      }
      await output?.commit();
    } finally {
      await output?.discard();
    }
  });
}
