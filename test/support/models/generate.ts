// Small models with the files and the architectures of published ones.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSafetensors } from '../../../src/providers/local/checkpoint/safetensors.ts';
import { SentencePieceFile } from '../../../src/providers/local/text/sentencepiece.ts';

const CHARACTERS = [...'▁abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.,:;!?\'"()-%/'];

function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 31 - 1;
  };
}

/** Every tensor of a Marian or M2M-100 model but its tables, filled by `fill(name, index)`. */
function layerTensors({ d_model: width, encoder_layers: layers, encoder_ffn_dim: inner, model_type }, fill) {
  const tensors = new Map();
  const add = (module, ...shape) => {
    for (const [name, size] of [
      [`model.${module}.weight`, shape],
      [`model.${module}.bias`, [shape[0]]],
    ]) {
      tensors.set(name, { shape: size, data: new Float32Array(size.reduce((a, b) => a * b)).map(() => fill(name)) });
    }
  };
  for (const side of ['encoder', 'decoder']) {
    if (model_type === 'm2m_100') add(`${side}.layer_norm`, width);
    for (let layer = 0; layer < layers; layer++) {
      const prefix = `${side}.layers.${layer}`;
      for (const block of side === 'encoder' ? ['self_attn'] : ['self_attn', 'encoder_attn']) {
        for (const projection of ['q', 'k', 'v', 'out']) add(`${prefix}.${block}.${projection}_proj`, width, width);
        add(`${prefix}.${block}_layer_norm`, width);
      }
      add(`${prefix}.fc1`, inner, width);
      add(`${prefix}.fc2`, width, inner);
      add(`${prefix}.final_layer_norm`, width);
    }
  }
  return tensors;
}

function configOf(family, { width, layers, heads, inner, tokens }) {
  const ids = family === 'marian' ? [0, tokens - 1, tokens - 1] : [2, 1, 2];
  return {
    model_type: family,
    activation_function: family === 'marian' ? 'swish' : 'relu',
    scale_embedding: true,
    d_model: width,
    vocab_size: tokens,
    ...Object.fromEntries(
      ['eos_token_id', 'pad_token_id', 'decoder_start_token_id'].map((name, at) => [name, ids[at]]),
    ),
    ...Object.fromEntries(
      ['encoder', 'decoder'].flatMap((side) => [
        [`${side}_layers`, layers],
        [`${side}_attention_heads`, heads],
        [`${side}_ffn_dim`, inner],
      ]),
    ),
  };
}

async function writeModel(folder, config, tensors, subwords, tokenizerConfig = {}) {
  const isMarian = config.model_type === 'marian';
  const pieces = [{ text: '<unk>', type: 2 }, ...CHARACTERS.map((text) => ({ text, score: -1 }))];
  const files = {
    'config.json': JSON.stringify(config),
    'tokenizer_config.json': JSON.stringify(tokenizerConfig),
    'vocab.json': JSON.stringify(Object.fromEntries(subwords.map((subword, id) => [subword, id]))),
    [isMarian ? 'source.spm' : 'sentencepiece.bpe.model']: SentencePieceFile.encode({
      pieces,
      trainer: { algorithm: isMarian ? 1 : 2 },
    }).finish(),
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  await writeSafetensors(join(folder, 'model.safetensors'), tensors);
  return folder;
}

/** Seeded weights that mean nothing, for comparing every layer's arithmetic with another implementation's. */
export function randomModel(folder, family, targetTokens = []) {
  const subwords =
    family === 'marian'
      ? ['</s>', '<unk>', ...CHARACTERS, ...targetTokens, '<pad>']
      : ['<s>', '<pad>', '</s>', '<unk>', ...CHARACTERS];
  const tokens = subwords.length + (family === 'marian' ? 0 : 108);
  const config = configOf(family, { width: 32, layers: 2, heads: 4, inner: 48, tokens });
  const random = seeded(7);
  const tensors = layerTensors(config, (name) => Number(name.endsWith('norm.weight')) + 0.3 * random());
  const table = (...shape) => ({ shape, data: new Float32Array(shape[0] * shape[1]).map(() => 0.3 * random()) });
  tensors.set('model.shared.weight', table(tokens, 32));
  if (family === 'marian') tensors.set('final_logits_bias', table(1, tokens));
  return writeModel(folder, config, tensors, subwords);
}

/** Moves each letter along the alphabet, but those of made-up words such as X1. */
export function shifted(text, by) {
  const alphabet = 'abcdefghijklmnoprstuvwy';
  return text.replace(/[a-prs-wy]/gi, (letter) => {
    const moved = alphabet[(alphabet.indexOf(letter.toLowerCase()) + by) % alphabet.length];
    return letter === letter.toLowerCase() ? moved : moved.toUpperCase();
  });
}

/**
 * A Marian model whose weights are set so that it writes `rewrite` of each character in turn. Each character has a code
 * in the dimensions where the sinusoids hardly move. The decoder attends to the source at its own position, and the
 * output layer turns that position's code into a token.
 */
export function cipherModel(
  folder,
  rewrite,
  { languages = [], width = 128, layers = 1, inner = 8, spareTokens = 0 } = {},
) {
  const spare = Array.from({ length: spareTokens }, (_, at) => `spare${at}`);
  const subwords = ['</s>', '<unk>', ...CHARACTERS, ...spare, '<pad>'];
  const config = {
    ...configOf('marian', { width, layers, heads: width / 64, inner, tokens: subwords.length }),
    scale_embedding: false,
    tie_word_embeddings: false,
  };
  const tensors = layerTensors(config, (name) => Number(name.endsWith('norm.weight')));
  for (const name of ['model.encoder.embed_tokens', 'model.decoder.embed_tokens', 'lm_head']) {
    tensors.set(`${name}.weight`, { shape: [subwords.length, width], data: new Float32Array(subwords.length * width) });
  }
  const set = (module, row, column, value) => {
    tensors.get(`${module}.weight`).data[row * width + column] += value;
  };
  const attention = `model.decoder.layers.${layers - 1}.encoder_attn`;
  const [half, codeBits] = [width / 2, 7];
  const codeAt = (bit, sign) => half - 2 - 2 * bit - sign;

  for (let row = 0; row < 32; row++) {
    for (const projection of ['q', 'k']) {
      set(`${attention}.${projection}_proj`, row, (row >> 1) * (width / 128) + (row % 2) * half, 8);
      // The slowest sine is nearly zero, so subtracting it undoes the mean that normalisation took off.
      set(`${attention}.${projection}_proj`, row, half - 1, -8);
    }
  }
  for (let row = 0; row < 2 * codeBits; row++) {
    set(`${attention}.v_proj`, row, half - 2 - row, 1);
    set(`${attention}.out_proj`, half - 2 - row, row, 10);
  }
  for (const [id, subword] of subwords.slice(0, CHARACTERS.length + 2).entries()) {
    const written = subwords.indexOf(subword.length === 1 ? rewrite(subword) : subword);
    for (let bit = 0; bit < codeBits; bit++) {
      const value = (id >> bit) & 1 ? 2 : -2;
      for (const sign of [0, 1]) {
        set('model.encoder.embed_tokens', id, codeAt(bit, sign), sign ? value : -value);
        set('lm_head', written, codeAt(bit, sign), sign ? value : -value);
      }
    }
  }
  return writeModel(folder, config, tensors, subwords, { source_lang: languages[0], target_lang: languages[1] });
}
