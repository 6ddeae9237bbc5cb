import type { OptionValues } from 'commander';
import { UsageError } from '../core/errors.ts';
import type { Config } from '../project/config/schema.ts';
import { loadSettings as loadLayers, type Settings } from '../project/config/settings.ts';

export type { Settings };

/** The typed flags as settings: each flag is the setting of the same name. */
export function settingsOfFlags({ memory, onFailure, ...flags }: OptionValues): Config {
  return {
    ...flags,
    // Commander makes it true unless --no-memory is typed, and that must not hide a config file's `false`.
    ...(memory === false && { memory }),
    ...(onFailure && { onFailure: onFailure.toLowerCase() }),
  };
}

/** The flags, over the environment and the config files. */
export function loadSettings(flags: OptionValues): Promise<Settings> {
  return loadLayers(flags.config, settingsOfFlags(flags));
}

export function numberOf(flag: string, typed: string | number): number {
  if (/^(?:\d+\.?\d*|\.\d+)$/.test(String(typed).trim())) return Number(typed);
  throw new UsageError(`${flag} is "${typed}". Give a number, such as 4.`);
}
