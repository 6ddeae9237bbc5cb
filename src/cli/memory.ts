import { once } from 'node:events';
import type { OptionValues } from 'commander';
import { sum } from '../core/collections.ts';
import { UsageError } from '../core/errors.ts';
import { parseLanguage } from '../core/language.ts';
import { formatCount } from '../core/numbers.ts';
import type { Content } from '../core/segment.ts';
import { fileOutput } from '../files/file-output.ts';
import { fileInput } from '../formats/kit/input.ts';
import { exportTmx } from '../memory/tmx-export.ts';
import { decodeWarnings } from '../memory/warnings.ts';
import { importBilingual } from '../project/handoff/bilingual.ts';
import { compactMemory } from '../store/compact.ts';
import { browse, forget, type MemoryFilter, memoryFigures } from '../store/memory.ts';
import { numberOf } from './settings.ts';
import { counted, print, printJson, say, table } from './terminal.ts';
import { withStore } from './with-store.ts';

const MOST_SKIPS_SHOWN = 5;

const AGE = /^(\d+) ?([mhd])$/;
const AGE_UNITS_MS: Readonly<Record<string, number>> = { m: 60_000, h: 3_600_000, d: 86_400_000 };

function filterOf({ to, provider, project, text, since, before, warning }: OptionValues): MemoryFilter {
  // An empty value, as from an unset shell variable, would select everything.
  if (text?.trim() === '') throw new UsageError('--text is empty. Give the words to look for.');
  if (typeof warning === 'string' && !/^[a-z\d-]+$/.test(warning)) {
    throw new UsageError(`"${warning}" is not the code of a warning. "wordferry memory search --json" shows them.`);
  }
  return {
    targetLanguage: to && parseLanguage(to),
    provider: provider?.toLowerCase(),
    project,
    text,
    since: timeOf('--since', since),
    before: timeOf('--before', before),
    warning,
  };
}

/** A date without a time is its start, in local time. */
function timeOf(flag: string, typed: string | undefined): number | undefined {
  if (typed === undefined) return undefined;
  const [, amount, unit = ''] = AGE.exec(typed) ?? [];
  if (amount) return Date.now() - Number(amount) * (AGE_UNITS_MS[unit] ?? 0);
  const time = /^\d{4}-\d\d-\d\d/.test(typed) ? Date.parse(typed.length > 10 ? typed : `${typed}T00:00`) : Number.NaN;
  if (Number.isFinite(time)) return time;
  throw new UsageError(`${flag} takes a date such as 2026-03-31 or 2026-03-31T14:00, or an age such as 30m, 2h or 7d.`);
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
      found.push({
        from,
        to,
        provider,
        source: shown(entry.source),
        target: shown(entry.target),
        key: entry.labelKey,
        createdAt: new Date(entry.createdAt),
        warnings: decodeWarnings(entry.warning) ?? [],
      });
    }
    if (flags.json) return printJson(found);
    for (const { from = 'any', to, provider, source, target, key, warnings } of found) {
      const about = [provider, key && `for ${key}`, ...warnings.map(({ code }) => code)].filter(Boolean).join(', ');
      print(`${from} → ${to} (${about})\n  ${source}\n  ${target}`);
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
    if (removed > 0) await compactMemory(store);
    let kept = 0;
    for await (const _ of browse(store, { ...filter, approved: true })) kept++;
    print(
      `Removed ${counted(removed, 'translation')}.${kept > 0 ? ` Kept ${formatCount(kept)} of people's: --all removes those too.` : ''}`,
    );
  });
}

export function importFile(file: string, { from, to, project }: OptionValues): Promise<void> {
  return withStore(async (store) => {
    const { imported, machine, skipped } = await importBilingual(store, await fileInput(file), { from, to, project });
    for (const reason of skipped.slice(0, MOST_SKIPS_SHOWN)) say(`warning: ${file}, ${reason}`);
    print(
      `Imported ${counted(imported, 'translation')}${skipped.length > 0 ? `, and skipped ${formatCount(skipped.length)}` : ''}.`,
    );
    if (machine > 0)
      print(`Of those, ${formatCount(machine)} came from a machine, and will not count as people's work.`);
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
