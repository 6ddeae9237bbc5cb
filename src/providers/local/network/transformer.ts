import type { Architecture } from '../checkpoint/architecture.ts';
import type { Weights } from '../checkpoint/quantise.ts';
import type { Value } from './graph.ts';
import { TransformerGraph } from './layers.ts';

/** The vocabulary is searched in blocks of this many tokens. */
export const BLOCK_TOKENS = 64;
/** The blocks that a step returns. The likeliest tokens, as many as these blocks, all lie in them. */
export const BEST_BLOCKS = 6;

/**
 * Reads whole sentences, and gives the keys and values that each layer of the decoder attends to.
 * In: `embedded`, `sourceMask`, `positionBias`. Out: `sourceKeys<layer>`, `sourceValues<layer>`.
 */
export function encoderGraph(architecture: Architecture, weights: Weights): Uint8Array {
  const { layers, heads, headWidth, normalisesFirst } = architecture;
  const graph = new TransformerGraph(architecture, weights);
  const swapHeadsAndPositions = (value: Value): Value => graph.apply('Transpose', [value], { perm: [0, 2, 1, 3] });
  const project = (name: string, input: Value, count: number): Value[] =>
    graph
      .split(graph.linear(name, input), count)
      .map((part) => swapHeadsAndPositions(graph.reshape(part, 0, 0, heads, headWidth)));

  let state = graph.input('embedded');
  const bias = graph.apply('Add', [graph.input('sourceMask'), graph.input('positionBias')]);
  for (let layer = 0; layer < layers.encoder; layer++) {
    const name = `encoder.${layer}`;
    state = graph.block(`${name}.self`, state, (input) => {
      const [queries, keys, values] = project(`${name}.self.qkv`, input, 3) as [Value, Value, Value];
      const mixed = graph.apply('MatMul', [graph.softmax(graph.scores(queries, keys), bias), values]);
      return graph.linear(`${name}.self.out`, graph.reshape(swapHeadsAndPositions(mixed), 0, 0, -1));
    });
    state = graph.feedForward(name, state);
  }
  if (normalisesFirst) state = graph.norm('encoder.norm', state);

  for (let layer = 0; layer < layers.decoder; layer++) {
    const [keys, values] = project(`decoder.${layer}.cross.kv`, state, 2) as [Value, Value];
    graph.output(`sourceKeys${layer}`, keys);
    graph.output(`sourceValues${layer}`, values);
  }
  return graph.serialise();
}

/**
 * Takes one step in every sentence. The keys and values of earlier steps stay with the caller, and only the new ones
 * come back, so that no step copies them.
 * In: `embedded`, `sourceMask`, `positionBias`, and for each layer `keys`, `values`, `sourceKeys` and `sourceValues`.
 * Out: `newKeysAndValues`, `attention` to the source by layer, the best `blocks`, and their tokens' `probabilities`.
 */
export function decoderGraph(architecture: Architecture, weights: Weights): Uint8Array {
  const { layers, heads, headWidth, normalisesFirst, outputScale } = architecture;
  const graph = new TransformerGraph(architecture, weights);
  const byHead = (value: Value): Value => graph.reshape(value, 0, heads, 1, headWidth);
  const newKeysAndValues: Value[] = [];
  const attention: Value[] = [];

  let state = graph.input('embedded');
  const [sourceMask, positionBias] = [graph.input('sourceMask'), graph.input('positionBias')];
  for (let layer = 0; layer < layers.decoder; layer++) {
    const name = `decoder.${layer}`;
    state = graph.block(`${name}.self`, state, (input) => {
      const [query, key, value] = graph.split(graph.linear(`${name}.self.qkv`, input), 3).map(byHead) as [
        Value,
        Value,
        Value,
      ];
      newKeysAndValues.push(key, value);
      const scores = [graph.scores(query, graph.input(`keys${layer}`)), graph.scores(query, key)];
      const shares = graph.softmax(graph.apply('Concat', scores, { axis: -1 }), positionBias);
      const slice = (from: number, to: number): Value =>
        graph.apply('Slice', [shares, graph.integers(from), graph.integers(to), graph.integers(-1)]);
      const earlier = graph.apply('MatMul', [slice(0, -1), graph.input(`values${layer}`)]);
      const mixed = graph.apply('Add', [earlier, graph.apply('Mul', [slice(-1, 2 ** 31), value])]);
      return graph.linear(`${name}.self.out`, graph.reshape(mixed, 0, 1, -1));
    });
    state = graph.block(`${name}.cross`, state, (input) => {
      const query = byHead(graph.linear(`${name}.cross.q`, input));
      const shares = graph.softmax(graph.scores(query, graph.input(`sourceKeys${layer}`)), sourceMask);
      attention.push(graph.apply('ReduceMean', [shares], { axes: [1], keepdims: 0 }));
      const mixed = graph.apply('MatMul', [shares, graph.input(`sourceValues${layer}`)]);
      return graph.linear(`${name}.cross.out`, graph.reshape(mixed, 0, 1, -1));
    });
    state = graph.feedForward(name, state);
  }
  if (normalisesFirst) state = graph.norm('decoder.norm', state);
  if (outputScale !== 1) state = graph.apply('Mul', [state, graph.scalar(outputScale)]);

  graph.output('newKeysAndValues', graph.apply('Concat', newKeysAndValues, { axis: 1 }));
  graph.output('attention', graph.apply('Concat', attention, { axis: 1 }));
  outputLikeliest(
    graph,
    graph.apply('Softmax', [graph.linear('output', state)]),
    weights.get('output.scale')?.data.length ?? 0,
  );
  return graph.serialise();
}

/** The largest value of a block is found with vector instructions, which a search of every token is not. */
function outputLikeliest(graph: TransformerGraph, probabilities: Value, tokens: number): void {
  const blockCount = Math.max(BEST_BLOCKS, Math.ceil(tokens / BLOCK_TOKENS));
  const padding = blockCount * BLOCK_TOKENS - tokens;
  const padded = padding ? graph.apply('Pad', [probabilities, graph.integers(0, 0, 0, 0, 0, padding)]) : probabilities;
  const blocks = graph.reshape(padded, 0, blockCount, BLOCK_TOKENS);
  const largest = graph.apply('ReduceMax', [blocks], { axes: [-1] });
  const [, best] = graph.applyMany(2, 'TopK', [largest, graph.integers(BEST_BLOCKS)], { axis: 1 }) as [Value, Value];
  graph.output('blocks', best, 'BigInt64Array');
  graph.output('probabilities', graph.apply('GatherND', [blocks, best], { batch_dims: 1 }));
}
