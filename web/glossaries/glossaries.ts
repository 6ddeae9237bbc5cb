import { type GlossaryView, get } from '../lib/api.ts';
import { counted, languageList, languageName } from '../lib/format.ts';
import { type Loading, useLoad } from '../lib/load.ts';

export function useGlossaries(): Loading<readonly GlossaryView[]> {
  return useLoad(
    'glossaries',
    async (signal) => (await get<{ glossaries: GlossaryView[] }>('api/glossaries', signal)).glossaries,
  );
}

export function describe({ kind, languages, entryCount }: GlossaryView): string {
  const direction = kind === 'pair' ? languages.map(languageName).join(' into ') : languageList(languages, 5);
  return `${direction} · ${counted(entryCount, 'entry', 'entries')}`;
}
