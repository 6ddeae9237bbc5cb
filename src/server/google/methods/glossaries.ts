import { randomBytes } from 'node:crypto';
import {
  type GlossaryDetails,
  type GlossaryDraft,
  glossaryLock,
  listGlossaries,
  type StoredGlossary,
  saveGlossary,
} from '../../../store/glossaries.ts';
import { exclusively } from '../../../store/transaction.ts';
import { checkBucket } from '../../access/caller.ts';
import { checkMaySave, importGlossary, removeGlossary } from '../../jobs/calls/glossary.ts';
import { invalid } from '../../jobs/status.ts';
import { languageIn } from '../../languages.ts';
import { glossaryAt } from '../choices.ts';
import type { Call, Method } from '../method.ts';
import { type Name, parseName, parseNameIn } from '../names.ts';
import { type ListRequest, pageOf } from '../paging.ts';
import { anyOf, timestamp } from '../protos.ts';
import { finishedOperation } from './operations.ts';

interface GlossaryMessage {
  readonly name?: string;
  readonly displayName?: string;
  readonly languagePair?: { readonly sourceLanguageCode?: string; readonly targetLanguageCode?: string };
  readonly languageCodesSet?: { readonly languageCodes?: readonly string[] };
  readonly inputConfig?: { readonly gcsSource?: { readonly inputUri?: string } };
}

function glossaryMessage(glossary: StoredGlossary, { parent }: Name, { api }: Call): object {
  const { name, displayName, kind, languages, inputUri, entryCount, submitTime, endTime } = glossary;
  const [sourceLanguageCode, targetLanguageCode] = languages;
  return {
    name: `${parent}/glossaries/${name}`,
    ...(kind === 'pair'
      ? { languagePair: { sourceLanguageCode, targetLanguageCode } }
      : { languageCodesSet: { languageCodes: languages } }),
    inputConfig: inputUri && {
      gcsSource: { inputUri },
      s3Source: inputUri.startsWith('s3:') ? { inputUri } : undefined,
    },
    entryCount,
    submitTime: timestamp(submitTime),
    endTime: timestamp(endTime),
    displayName: api === 'v3' ? displayName : undefined,
  };
}

function languagesOf({
  languagePair: pair,
  languageCodesSet: set,
}: GlossaryMessage): Pick<GlossaryDetails, 'kind' | 'languages'> {
  const languages = pair ? [pair.sourceLanguageCode ?? '', pair.targetLanguageCode ?? ''] : (set?.languageCodes ?? []);
  const tags = new Set(languages.map((code) => languageIn('Each language of the glossary', code)));
  if (tags.size >= 2 && tags.size === languages.length) return { kind: pair ? 'pair' : 'set', languages };
  throw invalid('A glossary needs a languagePair or a languageCodesSet, with two or more languages, each once.');
}

/** It goes on if the caller hangs up, as an operation does. */
function importFile(call: Call, draft: GlossaryDraft, replace: boolean): Promise<StoredGlossary> {
  if (draft.inputUri) checkBucket(call.caller, draft.inputUri);
  return call.services.interactive.runOnFile(importGlossary, { draft, replace });
}

async function create(
  { parent, glossary = {} }: { parent?: string; glossary?: GlossaryMessage },
  call: Call,
): Promise<object> {
  const scope = parseName(call, 'parent', parent);
  const [name = randomBytes(8).toString('hex')] = glossary.name
    ? parseNameIn(scope, call, 'glossary.name', glossary.name, 'glossaries').ids
    : [];
  const draft: GlossaryDraft = {
    project: scope.project,
    location: scope.location,
    name,
    displayName: glossary.displayName || name,
    ...languagesOf(glossary),
    inputUri: glossary.inputConfig?.gcsSource?.inputUri || undefined,
    submitTime: Date.now(),
  };
  const message = glossaryMessage(await importFile(call, draft, false), scope, call);
  const metadata = {
    name: `${scope.parent}/glossaries/${name}`,
    state: 'SUCCEEDED',
    submitTime: timestamp(draft.submitTime),
  };
  return finishedOperation(
    call,
    scope,
    anyOf(call.api, 'CreateGlossaryMetadata', metadata),
    anyOf(call.api, 'Glossary', message),
  );
}

async function update(
  { glossary = {}, updateMask }: { glossary?: GlossaryMessage; updateMask?: { paths?: readonly string[] } },
  call: Call,
): Promise<object> {
  const { store, limits } = call.services;
  const name = parseName(call, 'glossary.name', glossary.name, 'glossaries');
  const fields = updateMask?.paths?.map((path) => path.trim().replaceAll('_', '').toLowerCase().split('.')[0]) ?? [];
  if (fields.length === 0 || fields.some((field) => field !== 'displayname' && field !== 'inputconfig')) {
    throw invalid('updateMask must name display_name, input_config or both, and nothing else.');
  }
  const submitTime = timestamp(Date.now());
  const old = await glossaryAt(call, name);
  const draft = {
    ...old,
    displayName: fields.includes('displayname') ? glossary.displayName || old.name : old.displayName,
  };
  let saved: StoredGlossary;
  if (fields.includes('inputconfig')) {
    const inputUri = glossary.inputConfig?.gcsSource?.inputUri;
    if (!inputUri)
      throw invalid('updateMask names input_config, so glossary.inputConfig.gcsSource.inputUri is required.');
    const languages = (glossary.languagePair || glossary.languageCodesSet) && languagesOf(glossary);
    saved = await importFile(call, { ...draft, ...languages, inputUri }, true);
  } else {
    saved = await exclusively(store, glossaryLock(name), async (db) => {
      await checkMaySave(db, draft, true, limits);
      return saveGlossary(db, draft);
    });
  }
  const message = glossaryMessage(saved, name, call);
  const metadata = anyOf(call.api, 'UpdateGlossaryMetadata', { glossary: message, state: 'SUCCEEDED', submitTime });
  return finishedOperation(call, name, metadata, anyOf(call.api, 'Glossary', message));
}

async function get(request: { name?: string }, call: Call): Promise<object> {
  const name = parseName(call, 'name', request.name, 'glossaries');
  return glossaryMessage(await glossaryAt(call, name), name, call);
}

async function list(request: ListRequest, call: Call): Promise<object> {
  const scope = parseName(call, 'parent', request.parent);
  const wanted = filterOf(request.filter?.trim());
  const { rows, nextPageToken } = await pageOf(request, async ({ after }) => {
    const all = await listGlossaries(call.services.store.db, scope.project, scope.location);
    return all.filter((glossary) => glossary.id > after && wanted(glossary));
  });
  return { glossaries: rows.map((glossary) => glossaryMessage(glossary, scope, call)), nextPageToken };
}

/** Codes match exactly as they were written. A set has each of its languages on both sides. */
function filterOf(filter: string | undefined): (glossary: StoredGlossary) => boolean {
  const conditions = (filter ? filter.split(' AND ') : []).map((condition) => {
    const [, side, code] = /^(src|tgt) ?= ?"?([\w-]+)"?$/.exec(condition.trim()) ?? [];
    if (code) return { place: side === 'src' ? 0 : 1, code };
    throw invalid(`filter is "${filter}". Write it like src=en AND tgt=es.`);
  });
  return ({ kind, languages }) =>
    conditions.every(({ place, code }) => (kind === 'pair' ? languages[place] === code : languages.includes(code)));
}

async function remove(request: { name?: string }, call: Call): Promise<object> {
  const name = parseName(call, 'name', request.name, 'glossaries');
  const common = { name: request.name, submitTime: timestamp(Date.now()) };
  const { id } = await glossaryAt(call, name);
  await call.services.interactive.runOnFile(removeGlossary, id);
  const metadata = anyOf(call.api, 'DeleteGlossaryMetadata', { ...common, state: 'SUCCEEDED' });
  return finishedOperation(
    call,
    name,
    metadata,
    anyOf(call.api, 'DeleteGlossaryResponse', { ...common, endTime: timestamp(Date.now()) }),
  );
}

export const GLOSSARY_METHODS: Readonly<Record<string, Method>> = {
  CreateGlossary: { role: 'editor', run: create },
  UpdateGlossary: { role: 'editor', run: update },
  GetGlossary: { role: 'viewer', run: get },
  ListGlossaries: { role: 'viewer', run: list },
  DeleteGlossary: { role: 'editor', run: remove },
};
