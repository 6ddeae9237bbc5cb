import type { Formality } from '../../providers/provider.ts';
import type { Config } from './schema.ts';

/** The text of each language's style guide. */
export async function readStyleGuides({ languages = {} }: Config): Promise<Record<string, string>> {
  const guides: Record<string, string> = {};
  for (const [language, { style: path }] of Object.entries(languages)) {
    if (!path) continue;
    const [{ fileInput }, { readText }] = await Promise.all([
      import('../../formats/kit/input.ts'),
      import('../../formats/kit/decode.ts'),
    ]);
    guides[language] = (await readText(await fileInput(path), { language })).text;
  }
  return guides;
}

export function formalitiesOf({ languages = {} }: Config): Record<string, Formality> {
  const stated = Object.entries(languages).flatMap(([language, { formality }]) =>
    formality ? [[language, formality]] : [],
  );
  return Object.fromEntries(stated);
}
