import { existsSync } from 'node:fs';
import type { OptionValues } from 'commander';
import { UsageError } from '../core/errors.ts';
import { languageName, parseLanguage } from '../core/language.ts';
import { formatMegabytes } from '../core/numbers.ts';
import { ModelCache, originOf } from '../providers/local/cache.ts';
import { opusHops } from '../providers/local/catalogue.ts';
import { ModelProcess } from '../providers/local/model-process.ts';
import { ModelSupply } from '../providers/local/supply.ts';
import { downloadDisplay } from './download-display.ts';
import { print, printJson, say, table } from './terminal.ts';

export function list(flags: OptionValues): void {
  const cache = new ModelCache(process.env);
  const models = cache
    .list()
    .map(({ name, bytes, licence, commit, folder }) => ({ name, bytes, licence, commit, folder }));
  if (flags.json) printJson(models);
  else if (models.length === 0) say(`There is no model in ${cache.root}. Add one with: wordferry models add en-de`);
  else
    print(
      table(models.map(({ name, bytes, licence = '', folder }) => [name, formatMegabytes(bytes), licence, folder])),
    );
}

export async function add(typed: readonly string[], { from = 'en', to = '' }: OptionValues): Promise<void> {
  const targets: string[] = to.split(/[\s,]+/).filter(Boolean);
  const names = new Set([...typed.flatMap(namesOf), ...targets.flatMap((target) => defaultsFor(from, target))]);
  if (names.size === 0) throw new UsageError('Name a model or a direction, as in: wordferry models add en-de');
  const origins = [...names].map(originOf);

  const modelProcess = new ModelProcess();
  const supply = new ModelSupply(process.env, modelProcess, undefined);
  const display = downloadDisplay(process.stderr);
  try {
    for (const origin of origins) {
      const { name, bytes, folder } = await supply.get(origin, { onDownload: display.update }).finally(display.clear);
      print(`${name} is ready: ${formatMegabytes(bytes)} in ${folder}`);
    }
  } finally {
    await modelProcess.close();
  }
}

export async function remove(typed: readonly string[]): Promise<void> {
  const cache = new ModelCache(process.env);
  for (const name of new Set(typed.flatMap(namesOf))) {
    if (!(await cache.remove(name))) throw new UsageError(`${name} is not on this machine. See: wordferry models list`);
    print(`Removed ${name}.`);
  }
}

function namesOf(typed: string): string[] {
  const [, source, target] = /^([a-z]{2,3})-([a-z]{2,3}(?:[-_]\w+)?)$/i.exec(typed) ?? [];
  return source && target && !existsSync(typed) ? defaultsFor(source, target) : [typed];
}

function defaultsFor(from: string, to: string): string[] {
  const [source, target] = [parseLanguage(from), parseLanguage(to)];
  const hops = opusHops(source, target);
  if (hops) return hops.map((hop) => hop.model);
  throw new UsageError(
    `No default model translates ${languageName(source)} into ${languageName(target)}. One for 100 languages is added with: wordferry models add m2m100`,
    { code: 'unsupported-language' },
  );
}
