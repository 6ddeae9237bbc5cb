import { sizeOf, type Tensor } from '../checkpoint/tensor.ts';
import type { Network } from './network.ts';
import { BEST_BLOCKS, BLOCK_TOKENS } from './transformer.ts';

/** Added to a score, it leaves that position no attention. */
const MASKED = -1e9;
/** The cache of keys and values grows by this many steps. Every step reads all of it, used or not. */
const CACHE_GROWTH = 8;

type Floats = Tensor<Float32Array>;

/** What one step found for one sentence. */
export interface Prediction {
  /** The likeliest token that passes the test, with its probability. */
  best(isAllowed: (token: number) => boolean): { token: number; probability: number } | undefined;
  /** By layer, then by source token, padding included. */
  readonly attention: Float32Array;
}

/** The decoder's state for some sentences that are translated together. Each is a row of every tensor. */
export class DecoderState {
  readonly #network: Network;
  /** The keys and values of the source and of earlier steps, and the source's mask. */
  readonly #tensors: Record<string, Floats>;
  #rows: number;
  #position = 0;
  #capacity = 0;

  private constructor(network: Network, tensors: Record<string, Floats>, rows: number) {
    this.#network = network;
    this.#tensors = tensors;
    this.#rows = rows;
  }

  static async encode(network: Network, sources: readonly (readonly number[])[]): Promise<DecoderState> {
    const { width, heads, headWidth } = network.architecture;
    const [rows, length] = [sources.length, Math.max(...sources.map((tokens) => tokens.length))];
    const [embedded, sourceMask] = [zeros(rows, length, width), zeros(rows, 1, 1, length)];
    for (const [row, tokens] of sources.entries()) {
      for (const [at, token] of tokens.entries())
        network.sourceEmbeddings.write(token, at, embedded.data, row * length + at);
      sourceMask.data.fill(MASKED, row * length + tokens.length, (row + 1) * length);
    }
    const positionBias = zeros(1, heads, length, length);
    for (let distance = 1 - length; distance < length; distance++) {
      const biases = network.sourceEmbeddings.biasAt(distance);
      for (let query = Math.max(0, -distance); query < Math.min(length, length - distance); query++) {
        for (let head = 0; head < heads; head++) {
          positionBias.data[(head * length + query) * length + query + distance] = biases[head] as number;
        }
      }
    }
    const results = await network.encoder.run({ embedded, sourceMask, positionBias });
    const tensors: Record<string, Floats> = { sourceMask };
    for (const [name, { data }] of Object.entries(results)) {
      tensors[name] = { shape: [rows, heads, length, headWidth], data: data as Float32Array };
    }
    return new DecoderState(network, tensors, rows);
  }

  /** Reads each row's last token, and predicts its next. */
  async step(tokens: readonly number[]): Promise<Prediction[]> {
    const { architecture, decoder, targetEmbeddings } = this.#network;
    if (this.#position === this.#capacity) this.#growCache();
    const embedded = zeros(this.#rows, 1, architecture.width);
    for (const [row, token] of tokens.entries()) targetEmbeddings.write(token, this.#position, embedded.data, row);
    const results = await decoder.run({ ...this.#tensors, embedded, positionBias: this.#positionBias() });
    this.#append(results.newKeysAndValues?.data as Float32Array);
    this.#position++;

    const blocks = results.blocks?.data as BigInt64Array;
    return tokens.map((_, row) => {
      const probabilities = this.#rowOf(results.probabilities?.data as Float32Array, row);
      return {
        attention: this.#rowOf(results.attention?.data as Float32Array, row),
        best(isAllowed) {
          let best: ReturnType<Prediction['best']>;
          for (let at = 0; at < probabilities.length; at++) {
            const probability = probabilities[at] as number;
            if (probability <= (best?.probability ?? 0)) continue;
            const token =
              Number(blocks[row * BEST_BLOCKS + Math.floor(at / BLOCK_TOKENS)]) * BLOCK_TOKENS + (at % BLOCK_TOKENS);
            if (isAllowed(token)) best = { token, probability };
          }
          return best;
        },
      };
    });
  }

  /** The last row takes the place of the one that is dropped. */
  drop(row: number): void {
    for (const [name, { shape, data }] of Object.entries(this.#tensors)) {
      const size = data.length / this.#rows;
      data.copyWithin(row * size, data.length - size);
      this.#tensors[name] = { shape: shape.with(0, this.#rows - 1), data: data.subarray(0, data.length - size) };
    }
    this.#rows--;
  }

  #rowOf(data: Float32Array, row: number): Float32Array {
    const size = data.length / this.#rows;
    return data.subarray(row * size, (row + 1) * size);
  }

  /** In the order of the graph's `newKeysAndValues`. */
  #cacheNames(): string[] {
    const { layers } = this.#network.architecture;
    return Array.from({ length: layers.decoder }, (_, layer) => [`keys${layer}`, `values${layer}`]).flat();
  }

  #growCache(): void {
    const { heads, headWidth } = this.#network.architecture;
    const [before, after] = [this.#capacity * headWidth, (this.#capacity + CACHE_GROWTH) * headWidth];
    this.#capacity += CACHE_GROWTH;
    for (const name of this.#cacheNames()) {
      const [old, grown] = [this.#tensors[name], zeros(this.#rows, heads, this.#capacity, headWidth)];
      for (let head = 0; old && head < this.#rows * heads; head++) {
        grown.data.set(old.data.subarray(head * before, (head + 1) * before), head * after);
      }
      this.#tensors[name] = grown;
    }
  }

  #append(keysAndValues: Float32Array): void {
    const { heads, headWidth } = this.#network.architecture;
    const caches = this.#cacheNames().map((name) => (this.#tensors[name] as Floats).data);
    let from = 0;
    for (let row = 0; row < this.#rows; row++) {
      for (const cache of caches) {
        for (let head = 0; head < heads; head++) {
          const to = ((row * heads + head) * this.#capacity + this.#position) * headWidth;
          for (let at = 0; at < headWidth; at++) cache[to + at] = keysAndValues[from++] as number;
        }
      }
    }
  }

  /** For each place in the cache, and last for the step itself. */
  #positionBias(): Floats {
    const { architecture, targetEmbeddings } = this.#network;
    const places = this.#capacity + 1;
    const bias = zeros(1, architecture.heads, 1, places);
    bias.data.fill(MASKED);
    for (let position = 0; position <= this.#position; position++) {
      const biases = targetEmbeddings.biasAt(position - this.#position);
      const place = position === this.#position ? this.#capacity : position;
      for (let head = 0; head < biases.length; head++) bias.data[head * places + place] = biases[head] as number;
    }
    return bias;
  }
}

function zeros(...shape: number[]): Floats {
  return { shape, data: new Float32Array(sizeOf(shape)) };
}
