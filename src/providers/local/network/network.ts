import { messageOf } from '../../../core/errors.ts';
import type { Architecture } from '../checkpoint/architecture.ts';
import type { Weights } from '../checkpoint/quantise.ts';
import { ModelError } from '../model-error.ts';
import { Embeddings } from './embeddings.ts';
import type { Runtime, Session } from './runtime.ts';
import { decoderGraph, encoderGraph } from './transformer.ts';

/** A transformer that is loaded and ready to run. */
export interface Network {
  readonly architecture: Architecture;
  readonly encoder: Session;
  readonly decoder: Session;
  readonly sourceEmbeddings: Embeddings;
  readonly targetEmbeddings: Embeddings;
}

export async function loadNetwork(runtime: Runtime, architecture: Architecture, weights: Weights): Promise<Network> {
  const load = (graph: Uint8Array): Promise<Session> =>
    runtime.load(graph).catch((error: unknown) => {
      throw new ModelError(`ONNX Runtime cannot load its weights (${messageOf(error)}).`);
    });
  return {
    architecture,
    encoder: await load(encoderGraph(architecture, weights)),
    decoder: await load(decoderGraph(architecture, weights)),
    sourceEmbeddings: new Embeddings(architecture, weights, 'encoder'),
    targetEmbeddings: new Embeddings(architecture, weights, 'decoder'),
  };
}

export async function releaseNetwork({ encoder, decoder }: Network): Promise<void> {
  await encoder.release();
  await decoder.release();
}
