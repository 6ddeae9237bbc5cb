// Finding a stored glossary for a request, in any of the APIs.

import { closestLanguage, tryLanguage } from '../core/language.ts';
import { glossaryById, listGlossaries, type StoredGlossary } from '../store/glossaries.ts';
import type { GlossaryChoice } from './jobs/glossary-cache.ts';
import { invalid, StatusError } from './jobs/status.ts';
import type { Services } from './services.ts';

export function noSuchGlossary(name: string): never {
  throw new StatusError('NOT_FOUND', `There is no glossary "${name}". List the glossaries to see their names.`);
}

/** v2 has no locations, so an id alone will do where only one location has it. */
export async function glossaryNamed(
  { store }: Services,
  project: string,
  name: string,
  source: string | undefined,
  target: string,
): Promise<{ choice: GlossaryChoice; entryCount: number }> {
  const [, owner = project, location, id] =
    /^(?:projects\/([^/]+)\/(?:locations\/([^/]+)\/)?glossaries\/)?(.*)$/s.exec(name) ?? [];
  const all = owner === project ? await listGlossaries(store.db, project) : [];
  const [glossary = noSuchGlossary(name), other] = all.filter(
    (found) => found.name === id && found.location === (location ?? found.location),
  );
  if (other) throw invalid(`Several locations have a glossary "${id}". Give its full name.`);
  return { choice: choiceOf(glossary, source, target), entryCount: glossary.entryCount };
}

/** A glossary that could never match would be ignored in silence, so it is refused. */
export function choiceOf(glossary: StoredGlossary, source: string | undefined, target: string): GlossaryChoice {
  const { id, revision, name, kind, languages } = glossary;
  if (!source) throw invalid('A glossary needs the source language. Give it in the request.');
  const tags = languages.flatMap((code) => tryLanguage(code) ?? []);
  const [sources, targets] = kind === 'pair' ? [tags.slice(0, 1), tags.slice(1)] : [tags, tags];
  if (closestLanguage(source, sources) && closestLanguage(target, targets)) return { id, revision };
  const has = kind === 'pair' ? `translates ${languages.join(' into ')}` : `has ${languages.join(', ')}`;
  throw invalid(
    `The glossary "${name}" ${has}, and the request translates ${source} into ${target}. Use another glossary.`,
  );
}

export async function glossaryWithId({ store }: Services, project: string, id: number): Promise<StoredGlossary> {
  const glossary = await glossaryById(store.db, id);
  return glossary?.project === project ? glossary : noSuchGlossary(String(id));
}
