import { type GlossaryView, get } from '../lib/api.ts';
import { counted, languageList, languageName } from '../lib/format.ts';
import { type Loading, useLoad } from '../lib/load.ts';
import { useSession } from '../lib/session.ts';
import { type Choice, languageChoices } from '../parts/fields.tsx';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];
const TWO_LETTER_TAGS = Intl.getCanonicalLocales(
  LETTERS.flatMap((first) => LETTERS.map((second) => first + second)),
).filter((tag) => languageName(tag) !== tag);

export function useGlossaries(): Loading<readonly GlossaryView[]> {
  return useLoad(
    'glossaries',
    async (signal) => (await get<{ glossaries: GlossaryView[] }>('api/glossaries', signal)).glossaries,
  );
}

/** A glossary is not tied to a provider, so it may be in any language with a tag of two letters, too. */
export function useGlossaryLanguages(others: readonly string[]): Choice[] {
  const served = useSession().languages.map(({ tag }) => tag);
  return languageChoices([...new Set([...TWO_LETTER_TAGS, ...served, ...others])]);
}

export function describe({ kind, languages, entryCount }: GlossaryView): string {
  const direction = kind === 'pair' ? languages.map(languageName).join(' into ') : languageList(languages, 5);
  return `${direction} · ${counted(entryCount, 'entry', 'entries')}`;
}
