import { type JsonObject, numberAt } from '../../../core/json.ts';
import { ModelError } from '../model-error.ts';

export type Family = 'marian' | 'm2m_100' | 't5';
export type Side = 'encoder' | 'decoder';
export type Activation = 'relu' | 'swish' | 'gelu' | 'gelu_new';

/** What sets one encoder-decoder transformer apart from another. */
export interface Architecture {
  readonly family: Family;
  readonly width: number;
  readonly headWidth: number;
  readonly heads: number;
  readonly layers: Readonly<Record<Side, number>>;
  readonly activation: Activation;
  /** A second projection multiplies the activation. */
  readonly isGated: boolean;
  /** Normalisation comes before each block and at the end, and not after each block. */
  readonly normalisesFirst: boolean;
  /** The output layer is the decoder's embedding table, whatever else the checkpoint holds. */
  readonly isTied: boolean;
  readonly epsilon: number;
  readonly embeddingScale: number;
  readonly attentionScale: number;
  /** Of the decoder's last state, before it is projected onto the vocabulary. */
  readonly outputScale: number;
  /** T5's bias for the distance between two tokens. The others add sinusoids to their embeddings. */
  readonly relativePositions?: { readonly buckets: number; readonly maxDistance: number };
  readonly startToken: number;
  readonly endToken: number;
  readonly padToken: number;
}

const ACTIVATIONS: Readonly<Record<string, Activation>> = {
  relu: 'relu',
  swish: 'swish',
  silu: 'swish',
  gelu: 'gelu',
  gelu_new: 'gelu_new',
  'gated-gelu': 'gelu_new',
  'gated-silu': 'swish',
};

export function familyOf(config: JsonObject): Family {
  const type = config.model_type;
  if (type === 'marian' || type === 'm2m_100' || type === 't5') return type;
  throw new ModelError(`its architecture is "${type}", and only Marian, M2M-100 and T5 models run here.`);
}

/** From a model's `config.json`. Defaults are those of the Transformers library. */
export function architectureOf(config: JsonObject): Architecture {
  const family = familyOf(config);
  const number = (name: string, otherwise?: number): number => {
    const value = numberAt(config, name) ?? otherwise;
    if (value === undefined) throw new ModelError(`its config.json has no ${name}.`);
    return value;
  };
  const width = number('d_model');
  const activationName = String(
    config.feed_forward_proj ?? config.activation_function ?? (family === 'marian' ? 'gelu' : 'relu'),
  );
  const activation = ACTIVATIONS[activationName];
  if (!activation) throw new ModelError(`its activation function "${activationName}" is not supported.`);
  const common = {
    family,
    width,
    activation,
    isGated: activationName.startsWith('gated'),
    isTied: config.tie_word_embeddings !== false && config.scale_decoder_outputs !== false,
    normalisesFirst: family !== 'marian',
    startToken: number('decoder_start_token_id'),
    endToken: number('eos_token_id'),
    padToken: number('pad_token_id'),
  };
  if (family === 't5') {
    return {
      ...common,
      heads: number('num_heads'),
      headWidth: number('d_kv'),
      layers: { encoder: number('num_layers'), decoder: number('num_decoder_layers', number('num_layers')) },
      epsilon: number('layer_norm_epsilon', 1e-6),
      embeddingScale: 1,
      attentionScale: 1,
      outputScale: common.isTied ? width ** -0.5 : 1,
      relativePositions: {
        buckets: number('relative_attention_num_buckets', 32),
        maxDistance: number('relative_attention_max_distance', 128),
      },
    };
  }
  const heads = number('encoder_attention_heads');
  if (number('decoder_attention_heads') !== heads)
    throw new ModelError('its encoder and decoder differ in their heads.');
  return {
    ...common,
    heads,
    headWidth: width / heads,
    layers: { encoder: number('encoder_layers'), decoder: number('decoder_layers') },
    epsilon: 1e-5,
    embeddingScale: (config.scale_embedding ?? family === 'm2m_100') ? Math.sqrt(width) : 1,
    attentionScale: (width / heads) ** -0.5,
    outputScale: 1,
  };
}
