// What several of Google's requests choose alike: a target language, with its model and its glossary.

import { findGlossary, type StoredGlossary } from '../../store/glossaries.ts';
import { choiceOf, noSuchGlossary } from '../glossaries.ts';
import type { GlossaryChoice } from '../jobs/glossary-cache.ts';
import type { Target } from '../jobs/spec.ts';
import { invalid } from '../jobs/status.ts';
import { languageIn } from '../languages.ts';
import type { Call } from './method.ts';
import { type Name, parseNameIn } from './names.ts';

export interface GlossaryConfig {
  readonly glossary?: string;
  readonly ignoreCase?: boolean;
  readonly contextualTranslationEnabled?: boolean;
}

/** The chain behind a model's full name. Undefined is the server's default. */
export function chooseModel(call: Call, scope: Name, model: string | undefined): string | undefined {
  if (!model) return undefined;
  const [, parent, id] = /^(?:(projects\/.+?)\/models\/)?(.*)$/s.exec(model) ?? [];
  if (parent) parseNameIn(scope, call, 'model', parent);
  return call.services.models.chainOf(id);
}

interface TargetRequest {
  /** Names the language's field in errors. */
  readonly field: string;
  readonly code: string | undefined;
  readonly model?: string;
  readonly glossaryConfig?: GlossaryConfig;
}

/** A target language with its model and its glossary, all checked against the source language. */
export async function chooseTarget(
  call: Call,
  scope: Name,
  source: string | undefined,
  asked: TargetRequest,
): Promise<Target> {
  const { field, code = '', model, glossaryConfig } = asked;
  const tag = languageIn(field, code);
  if (tag === source) throw invalid(`The target language ${code} is the source language. Choose another.`);
  const provider = chooseModel(call, scope, model);
  await call.services.models.serving(provider, source, tag);
  return { code, tag, provider, glossary: await chooseGlossary(call, scope, glossaryConfig, source, tag) };
}

async function chooseGlossary(
  call: Call,
  scope: Name,
  config: GlossaryConfig | undefined,
  source: string | undefined,
  target: string,
): Promise<GlossaryChoice | undefined> {
  if (!config || (!config.glossary && !config.ignoreCase && !config.contextualTranslationEnabled)) return undefined;
  const glossary = await glossaryAt(
    call,
    parseNameIn(scope, call, 'glossaryConfig.glossary', config.glossary, 'glossaries'),
  );
  return {
    ...choiceOf(glossary, source, target),
    ignoreCase: config.ignoreCase,
    contextual: config.contextualTranslationEnabled,
  };
}

export async function glossaryAt({ services }: Call, name: Name): Promise<StoredGlossary> {
  const [id = ''] = name.ids;
  return (await findGlossary(services.store.db, name, id)) ?? noSuchGlossary(`${name.parent}/glossaries/${id}`);
}
