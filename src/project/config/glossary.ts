import { findGlossaryFiles } from '../../glossary/find-files.ts';
import type { Glossary } from '../../glossary/glossary.ts';
import type { LoadOptions } from '../../glossary/load.ts';
import type { Environment } from '../../providers/provider.ts';
import type { Config } from './schema.ts';

/** How the settings say that a glossary is read and matched. */
export function glossaryOptionsOf(settings: Config): LoadOptions {
  const { ignoreCase, inflect, contextual, glossaryLanguages, glossaryEncoding } = settings;
  return { ignoreCase, inflect, contextual, languages: glossaryLanguages?.split(','), encoding: glossaryEncoding };
}

/** The glossary that the settings name, else those in the usual places. `folder` is the project's. */
export async function glossaryOf(settings: Config, folder = '.', env?: Environment): Promise<Glossary | undefined> {
  const { glossary } = settings;
  if (glossary === false) return undefined;
  const files = glossary ? [glossary] : [...new Set([...findGlossaryFiles(env), ...findGlossaryFiles(env, folder)])];
  if (files.length === 0) return undefined;
  const { loadGlossary } = await import('../../glossary/load.ts');
  return loadGlossary(files, { ...glossaryOptionsOf(settings), optional: !glossary });
}
