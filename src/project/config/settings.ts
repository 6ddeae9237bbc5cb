import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { UsageError } from '../../core/errors.ts';
import { parseLanguage } from '../../core/language.ts';
import type { TranslatorOptions } from '../../engine/types.ts';
import type { OptionSchema } from '../../formats/option.ts';
import type { Environment, ProviderSettings } from '../../providers/provider.ts';
import { PROVIDER_NAMES } from '../../providers/registry.ts';
import { formalitiesOf, readStyleGuides } from './language-styles.ts';
import type { Config } from './schema.ts';

export const CONFIG_FILE = 'wordferry.yaml';

/** The config files, the environment and the caller's overrides, laid over each other. */
export interface Settings {
  /** The keys of `languages` are canonical tags. */
  readonly values: Config;
  /** What the caller gave, which also wins over an entry of `files`. */
  readonly overrides: Config;
  /** Plain data, which can be handed to a worker thread. */
  readonly translator: TranslatorOptions;
  /** The config files that were read. */
  readonly sources: readonly string[];
}

/** The overrides win over the environment, that over the project's config file, and that over the user's own. */
export async function loadSettings(
  configFile: string | undefined,
  overrides: Config = {},
  env: Environment = process.env,
  formatOptions?: OptionSchema,
): Promise<Settings> {
  const userFile = join(env.XDG_CONFIG_HOME || join(env.HOME || homedir(), '.config'), 'wordferry', 'config.yaml');
  const found = (configFile ? [userFile] : [userFile, CONFIG_FILE]).filter((file) => existsSync(file));
  const sources = configFile ? [...found, configFile] : found;
  const layers: Config[] = [];
  for (const file of sources) layers.push(await (await import('./read.ts')).readConfig(file, formatOptions));
  if (env.WORDFERRY_PROVIDER) layers.push({ provider: env.WORDFERRY_PROVIDER });

  const values = [...layers, overrides].reduce(overlay, {});
  const translator: TranslatorOptions = {
    provider: values.provider,
    model: values.model,
    quota: values.quota,
    memory: values.memory,
    concurrency: numberSetting('concurrency', values.concurrency),
    // A provider that is asked for by name gets all of the job.
    routes: overrides.provider ? undefined : values.routes,
    providers: withFormality(values),
    style: await readStyleGuides(values),
    formality: overrides.formality ? undefined : formalitiesOf(values),
    maxLength: typeof values.maxLength === 'object' ? values.maxLength : numberSetting('maxLength', values.maxLength),
    review: values.review,
    reviewAll: values.reviewAll,
    batch: values.batch,
  };
  return { values, overrides, translator, sources };
}

function overlay(under: Config, over: Config): Config {
  const first = (config: Config): string | undefined => config.provider?.split(/[,:]/)[0]?.trim().toLowerCase();
  // A model and a quota belong to the provider that they stood beside.
  const isOtherProvider = first(over) && first(under) && first(over) !== first(under);
  return {
    ...under,
    ...(isOtherProvider && { model: undefined, quota: undefined }),
    ...over,
    providers: overlaySections(under.providers, over.providers, providerName),
    languages: overlaySections(under.languages, over.languages, parseLanguage),
    routes: { ...under.routes, ...over.routes },
  };
}

function overlaySections<Section extends object>(
  under: Readonly<Record<string, Section>> = {},
  over: Readonly<Record<string, Section>> = {},
  canonical: (name: string) => string,
): Record<string, Section> {
  const sections = { ...under };
  for (const [typed, section] of Object.entries(over)) {
    const name = canonical(typed);
    sections[name] = { ...sections[name], ...section };
  }
  return sections;
}

function providerName(typed: string): string {
  if (PROVIDER_NAMES.includes(typed.toLowerCase())) return typed.toLowerCase();
  throw new UsageError(`The settings name a provider "${typed}". Use one of: ${PROVIDER_NAMES.join(', ')}.`, {
    code: 'invalid-config',
  });
}

function withFormality({ providers, formality }: Config): Record<string, ProviderSettings> {
  if (formality && !['formal', 'informal'].includes(formality)) {
    const hint = { option: 'formality', text: 'Set {option} to formal or informal.' };
    throw new UsageError(`"${formality}" is not a formality.`, { hint });
  }
  return Object.fromEntries(
    PROVIDER_NAMES.map((name) => [name, { ...providers?.[name], ...(formality && { formality }) }]),
  );
}

/** A setting that is a number, which may have been typed as text, and as an amount of dollars. */
export function numberSetting(option: string, typed: string | number | undefined): number | undefined {
  if (typed === undefined) return undefined;
  if (/^\$?(?:\d+\.?\d*|\.\d+)(?:e-?\d+)?$/.test(String(typed).trim())) return Number(String(typed).replace('$', ''));
  throw new UsageError(`"${typed}" is not a number.`, { hint: { option, text: 'Give {option} one, such as 4.' } });
}
