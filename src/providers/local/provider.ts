import { availableParallelism } from 'node:os';
import { languageName, sameLanguage } from '../../core/language.ts';
import { type Content, compact, type GlossedContent, isTerm, plainText } from '../../core/segment.ts';
import { Settings } from '../kit/settings.ts';
import type { PrepareOptions, ProviderFactory } from '../provider.ts';
import { ProviderError } from '../provider-error.ts';
import { type CachedModel, originOf } from './cache.ts';
import { expectedDirections, expectedDownload, type Hop, OPUS_MT, OPUS_TARGETS, opusHops } from './catalogue.ts';
import { type Directions, m2mDirections, translates } from './directions.ts';
import { ModelError } from './model-error.ts';
import { ModelProcess } from './model-process.ts';
import { type Step, throughEnglish } from './pivot.ts';
import { ModelSupply, unusable } from './supply.ts';

const DEFAULT_BEAMS = 4;
/** More threads than this spend their time waiting for each other. */
const MOST_THREADS = 16;

/** Neural models on this machine: OPUS-MT's for each direction, or one that the user names. */
export const local: ProviderFactory = (section, env) => {
  const settings = new Settings('local', section, env);
  const named = settings.text('model') ?? OPUS_MT;
  const chosen = named.toLowerCase() === OPUS_MT ? undefined : originOf(named);
  const threads = Math.floor(settings.number('threads') || Math.min(MOST_THREADS, availableParallelism()));
  const beams = Number(settings.choice('beams', ['1', '2', '3', '4', '5', '6']) ?? DEFAULT_BEAMS);
  const runtime = settings.choice('runtime', ['native', 'wasm']);
  const allowed =
    env.WORDFERRY_DOWNLOADS?.match(/[^\s,]+/g) ??
    (section.downloads === undefined ? undefined : settings.list('downloads'));
  const modelProcess = new ModelProcess();
  const supply = new ModelSupply(env, modelProcess, allowed);

  const directions: Directions | undefined =
    chosen && (supply.cache.find(chosen)?.directions ?? expectedDirections(chosen.name));
  const hopsOf = (source: string, target: string): Hop[] | undefined => {
    if (!chosen || !directions) return opusHops(source, target);
    return !sameLanguage(source, target) && translates(directions, source, target)
      ? [{ model: chosen.name, source, target }]
      : undefined;
  };

  async function modelFor({ model: name, source, target }: Hop, options: PrepareOptions): Promise<CachedModel> {
    const model = await supply.get(chosen ?? originOf(name), options);
    if (translates(model.directions, source, target)) return model;
    const message = `The model ${name} does not translate ${languageName(source)} into ${languageName(target)}.`;
    throw new ProviderError('language', message, { code: 'unsupported-language' });
  }

  function stepOf(hop: Hop, signal: AbortSignal): Step {
    return async (contents) => {
      const model = await modelFor(hop, { signal });
      try {
        return await modelProcess.translate({ ...hop, model, contents, beams, threads, runtime }, signal);
      } catch (error) {
        throw error instanceof ModelError
          ? unusable(model.name, error, ` Delete ${model.folder} to have it made again.`)
          : error;
      }
    };
  }

  return {
    name: 'local',
    model: chosen?.name ?? OPUS_MT,
    variant: `${beams} ${chosen && 'fingerprint' in chosen ? chosen.fingerprint : ''}`,
    // Enough sentences to sort into batches of one length, and few enough to be stored every few seconds.
    limits: { maxCharacters: 20_000, maxTexts: 1000, maxLanguages: 1 },
    // One request takes every core.
    concurrency: 1,
    price: 0,

    languages: () =>
      directions ? Object.keys(directions.targets ?? m2mDirections().targets ?? {}).sort() : OPUS_TARGETS,
    supports: (source, target) => source !== undefined && hopsOf(source, target) !== undefined,
    holdsTerms: () => true,
    measure: ({ content }) => ({ size: plainText(content).length }),
    // That is enough for a large model on a slow machine.
    timeoutMs: (size) => 5 * 60_000 + 200 * size,

    downloads: (source, target) =>
      (hopsOf(source, target) ?? [])
        .map((hop) => chosen ?? originOf(hop.model))
        .filter((origin) => 'repository' in origin && !supply.cache.find(origin))
        .map((origin) => expectedDownload(origin.name)),

    async prepare(source, target, options = {}) {
      for (const hop of hopsOf(source, target) ?? []) await modelFor(hop, options);
    },

    async send({ source, targets: [target = ''], texts }, signal) {
      const [first, second] = ((source && hopsOf(source, target)) || []).map((hop) => stepOf(hop, signal));
      if (!first) throw new ProviderError('language', `No local model translates this into ${languageName(target)}.`);
      const contents = texts.map((text) => text.content);
      const results = await (second ? throughEnglish(first, second, contents) : first(contents));
      return {
        translations: results.map(({ content }) => [content && withTermsAsText(content)]),
        warnings: results.map(({ warning }) => [warning]),
      };
    },

    close: () => modelProcess.close(),
  };
};

function withTermsAsText(content: GlossedContent): Content {
  return compact(content.map((inline) => (isTerm(inline) ? inline.target : inline)));
}
