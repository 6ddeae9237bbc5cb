import type { Architecture, Side } from './architecture.ts';

/** A part of the network under its name here, and the modules of a checkpoint that it is made of. */
export interface Parameter {
  readonly name: string;
  /** A `linear` layer and an `embedding` table become 8-bit. A `plain` one stays as it is. */
  readonly kind: 'linear' | 'embedding' | 'plain';
  /** Several linear layers with one input are joined, so that they run as one product. */
  readonly modules: readonly string[];
}

/** How a family's checkpoints name the modules of one layer. */
interface LayerNames {
  attention(block: 'self' | 'cross', projection: 'q' | 'k' | 'v' | 'out'): string;
  norm(block: 'self' | 'cross' | 'feed'): string;
  readonly feedIn: readonly string[];
  readonly feedOut: string;
}

function bartNames(side: Side, layer: number): LayerNames {
  const prefix = `${side}.layers.${layer}`;
  const blocks = { self: 'self_attn', cross: 'encoder_attn', feed: 'final' };
  return {
    attention: (block, projection) => `${prefix}.${blocks[block]}.${projection}_proj`,
    norm: (block) => `${prefix}.${blocks[block]}_layer_norm`,
    feedIn: [`${prefix}.fc1`],
    feedOut: `${prefix}.fc2`,
  };
}

function t5Names(side: Side, layer: number, isGated: boolean): LayerNames {
  const positions = { self: 0, cross: 1, feed: side === 'encoder' ? 1 : 2 };
  const prefix = (block: keyof typeof positions): string => `${side}.block.${layer}.layer.${positions[block]}`;
  return {
    attention: (block, projection) =>
      `${prefix(block)}.${block === 'self' ? 'Self' : 'EncDec'}Attention.${projection[0]}`,
    norm: (block) => `${prefix(block)}.layer_norm`,
    feedIn: (isGated ? ['wi_0', 'wi_1'] : ['wi']).map((name) => `${prefix('feed')}.DenseReluDense.${name}`),
    feedOut: `${prefix('feed')}.DenseReluDense.wo`,
  };
}

const linear = (name: string, ...modules: string[]): Parameter => ({ name, kind: 'linear', modules });
const plain = (name: string, module: string): Parameter => ({ name, kind: 'plain', modules: [module] });

/** `has` tells whether the checkpoint holds a module, since one may leave out the tables that it shares. */
export function* parametersOf(architecture: Architecture, has: (module: string) => boolean): Generator<Parameter> {
  const { family, layers, isGated, isTied, normalisesFirst } = architecture;
  const tableOf = (side: Side): string => ['shared', `${side}.embed_tokens`].find(has) ?? 'lm_head';
  yield { name: 'encoder.embedding', kind: 'embedding', modules: [tableOf('encoder')] };
  yield linear('output', isTied ? tableOf('decoder') : 'lm_head');
  yield { name: 'decoder.embedding', kind: 'embedding', modules: [tableOf('decoder')] };

  for (const side of ['encoder', 'decoder'] as const) {
    if (normalisesFirst) yield plain(`${side}.norm`, `${side}.${family === 't5' ? 'final_layer_norm' : 'layer_norm'}`);
    if (family === 't5')
      yield plain(`${side}.positions`, `${side}.block.0.layer.0.SelfAttention.relative_attention_bias`);
    for (let layer = 0; layer < layers[side]; layer++) {
      const { attention, norm, feedIn, feedOut } =
        family === 't5' ? t5Names(side, layer, isGated) : bartNames(side, layer);
      const name = `${side}.${layer}`;
      yield linear(`${name}.self.qkv`, attention('self', 'q'), attention('self', 'k'), attention('self', 'v'));
      yield linear(`${name}.self.out`, attention('self', 'out'));
      yield plain(`${name}.self.norm`, norm('self'));
      yield linear(`${name}.feed.in`, ...feedIn);
      yield linear(`${name}.feed.out`, feedOut);
      yield plain(`${name}.feed.norm`, norm('feed'));
      if (side === 'encoder') continue;
      yield linear(`${name}.cross.q`, attention('cross', 'q'));
      yield linear(`${name}.cross.kv`, attention('cross', 'k'), attention('cross', 'v'));
      yield linear(`${name}.cross.out`, attention('cross', 'out'));
      yield plain(`${name}.cross.norm`, norm('cross'));
    }
  }
}
