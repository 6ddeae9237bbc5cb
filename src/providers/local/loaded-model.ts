import { baseLanguage, languageName } from '../../core/language.ts';
import { markFor } from './directions.ts';
import { loadTokenizer, loadWeights, type ModelFacts } from './model-files.ts';
import type { SearchOptions } from './network/beam.ts';
import { loadNetwork, type Network } from './network/network.ts';
import type { Runtime } from './network/runtime.ts';
import { search } from './network/search.ts';
import type { Tokenizer } from './text/tokenizer.ts';
import type { SentenceModel } from './translate.ts';

export interface LoadedModel extends ModelFacts {
  readonly network: Network;
  readonly tokenizer: Tokenizer;
}

export async function loadModel(runtime: Runtime, folder: string, facts: ModelFacts): Promise<LoadedModel> {
  const tokenizer = await loadTokenizer(folder);
  return { ...facts, tokenizer, network: await loadNetwork(runtime, facts.architecture, await loadWeights(folder)) };
}

export function inDirection(
  model: LoadedModel,
  source: string,
  target: string,
  options: Omit<SearchOptions, 'isAllowed'>,
): SentenceModel {
  const { architecture, network, tokenizer } = model;
  return {
    source,
    target,
    tokenizer,
    decoderLayers: architecture.layers.decoder,
    frame: { ...languageTokens(model, source, target), suffix: [architecture.endToken] },
    search: (prompts) => search(network, prompts, { ...options, isAllowed: (token) => tokenizer.hasText(token) }),
  };
}

/** Each family of models is told the direction in its own way. */
function languageTokens(
  { architecture, directions, tokenizer }: LoadedModel,
  source: string,
  target: string,
): Record<'prefix' | 'forced', number[]> {
  const [from, to] = [markFor(baseLanguage(source), directions.sources), markFor(target, directions.targets)];
  const tokenOf = (mark: string | undefined): number[] => (mark ? [tokenizer.idOf(mark)] : []);
  if (architecture.family === 'marian') return { prefix: tokenOf(to), forced: [] };
  if (architecture.family === 'm2m_100') return { prefix: tokenOf(from), forced: tokenOf(to) };
  const task = `translate ${from || languageName(baseLanguage(source))} to ${to || languageName(baseLanguage(target))}:`;
  return { prefix: tokenizer.encode(task).map((token) => token.id), forced: [] };
}
