// The process that holds the models.
import { sum } from '../../core/collections.ts';
import type { GlossedContent } from '../../core/segment.ts';
import type { CallContext } from '../../core/threads/protocol.ts';
import { serveCalls } from '../../core/threads/serve.ts';
import type { CachedModel } from './cache.ts';
import { inDirection, type LoadedModel, loadModel } from './loaded-model.ts';
import { convertModel } from './model-files.ts';
import { releaseNetwork } from './network/network.ts';
import { openRuntime, type Runtime, type RuntimeOptions } from './network/runtime.ts';
import { translateContents } from './translate.ts';

/** On disk. That is three of OPUS-MT's usual models, and they take about twice as much in memory. */
const MOST_LOADED_BYTES = 350e6;

export interface TranslateCall extends RuntimeOptions {
  readonly model: CachedModel;
  readonly beams: number;
  readonly source: string;
  readonly target: string;
  readonly contents: readonly GlossedContent[];
}

let runtime: Promise<Runtime> | undefined;
/** By their folders, the one that was used last at the end. */
const loaded = new Map<string, LoadedModel & { readonly bytes: number }>();

async function use(call: TranslateCall): Promise<LoadedModel> {
  const { folder, bytes } = call.model;
  const known = loaded.get(folder);
  loaded.delete(folder);
  for (const [oldest, { network }] of loaded) {
    if (bytes + sum(loaded.values(), (model) => model.bytes) <= MOST_LOADED_BYTES) break;
    loaded.delete(oldest);
    await releaseNetwork(network);
  }
  runtime ??= openRuntime(call);
  const model = known ?? { ...(await loadModel(await runtime, folder, call.model)), bytes };
  loaded.set(folder, model);
  return model;
}

/** Its owner makes one call at a time, since each takes every core. */
const calls = {
  convert: ({ from, to }: { from: string; to: string }) => convertModel(from, to),

  async translate(call: TranslateCall, { signal }: CallContext<never>) {
    return translateContents(
      inDirection(await use(call), call.source, call.target, { beams: call.beams, signal }),
      call.contents,
    );
  },
};

export type ModelCalls = typeof calls;

serveCalls(calls);
