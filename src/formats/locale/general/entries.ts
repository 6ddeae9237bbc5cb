import type { FormatEntry } from '../../format.ts';
import { KEYED_OPTIONS } from '../../kit/options.ts';
import type { GeneralFormat } from './general-format.ts';

function entry(
  name: string,
  extensions: string[],
  mimeTypes: string[],
  load: () => Promise<GeneralFormat>,
): FormatEntry {
  const holdsMessages: FormatEntry['holdsMessages'] = async (sample) => (await load()).holdsMessages(sample);
  return { name, extensions, mimeTypes, options: KEYED_OPTIONS, holdsMessages, load };
}

/** Locale files in languages that programs and their settings are written in too. */
export const GENERAL_FORMATS: readonly FormatEntry[] = [
  entry('toml', ['toml'], ['application/toml'], async () => (await import('../toml/toml.ts')).toml),
  entry('ini', ['ini'], [], async () => (await import('../ini/ini.ts')).ini),
  entry('php', ['php'], ['application/x-httpd-php', 'text/x-php'], async () => (await import('../php/php.ts')).php),
  entry(
    'javascript',
    ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'],
    ['text/javascript'],
    async () => (await import('../javascript/javascript.ts')).javascript,
  ),
];
