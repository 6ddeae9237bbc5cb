import { sizeOf, type Tensor } from '../checkpoint/tensor.ts';
import type { Network } from './network.ts';
import { BEST_BLOCKS, BLOCK_TOKENS } from './transformer.ts';

/** Added to a score, it leaves that position no attention. */
const MASKED = -1e9;
/** The cache of keys and values grows by this many steps. Every step reads all of it, used or not. */
const CACHE_GROWTH = 8;

type Floats = Tensor<Float32Array>;
type Tensors = Record<string, Floats>;

export interface Candidate {
  readonly token: number;
  readonly probability: number;
}

/** What one step found for one row. */
export interface Prediction {
  /** Up to `count` tokens that pass the test, the likeliest first. */
  likeliest(count: number, isAllowed: (token: number) => boolean): Candidate[];
  /** By layer, then by source token, padding included. */
  readonly attention: Float32Array;
}

/** Arrays that one batch leaves to the next. Making them anew would take a tenth of the time. */
export class WorkingMemory {
  readonly #arrays = new Map<string, Float32Array>();

  /** It holds whatever its last user wrote. */
  take(name: string, size: number): Float32Array {
    const kept = this.#arrays.get(name);
    const array = kept && kept.length >= size ? kept : new Float32Array(Math.ceil(1.25 * size));
    this.#arrays.set(name, array);
    return array.subarray(0, size);
  }
}

export interface Room {
  readonly mostRows: number;
  readonly mostSteps: number;
  readonly memory: WorkingMemory;
}

/**
 * The decoder's state for some sentences that are translated together. Each row of a tensor is one path of one
 * sentence. A step uses only the first rows that the tensors have room for.
 */
export class DecoderState {
  readonly #network: Network;
  readonly #room: Room;
  /** The source's mask, keys and values. */
  readonly #source: Tensors;
  /** The keys and values of earlier steps, in the order of the graph's `newKeysAndValues`. */
  readonly #cache: Tensors = {};
  #position = 0;
  #capacity = 0;

  private constructor(network: Network, source: Tensors, room: Room) {
    this.#network = network;
    this.#source = source;
    this.#room = room;
  }

  /** Runs the encoder. Each sentence starts in the row of its own index. */
  static async encode(network: Network, sources: readonly (readonly number[])[], room: Room): Promise<DecoderState> {
    const { mostRows, memory } = room;
    const { width, heads, headWidth } = network.architecture;
    const length = Math.max(...sources.map((tokens) => tokens.length));
    const [embedded, sourceMask] = [zeros(sources.length, length, width), zeros(mostRows, 1, 1, length)];
    for (const [row, tokens] of sources.entries()) {
      for (const [at, token] of tokens.entries())
        network.sourceEmbeddings.write(token, at, embedded.data, row * length + at);
      sourceMask.data.fill(MASKED, row * length + tokens.length, (row + 1) * length);
    }
    const inputs = {
      embedded,
      sourceMask: firstRows(sourceMask, sources.length),
      positionBias: encoderBias(network, length),
    };
    const source: Tensors = { sourceMask };
    for (const [name, { data }] of Object.entries(await network.encoder.run(inputs))) {
      const roomy = memory.take(name, mostRows * heads * length * headWidth);
      roomy.set(data as Float32Array);
      source[name] = { shape: [mostRows, heads, length, headWidth], data: roomy };
    }
    return new DecoderState(network, source, room);
  }

  /** Reads each row's last token, and predicts its next. */
  async step(tokens: readonly number[]): Promise<Prediction[]> {
    const { architecture, decoder, targetEmbeddings } = this.#network;
    const rows = tokens.length;
    if (this.#position === this.#capacity) this.#growCache(rows);
    const embedded = zeros(rows, 1, architecture.width);
    for (const [row, token] of tokens.entries()) targetEmbeddings.write(token, this.#position, embedded.data, row);
    const inputs: Tensors = { embedded, positionBias: this.#positionBias() };
    for (const [name, tensor] of Object.entries({ ...this.#source, ...this.#cache }))
      inputs[name] = firstRows(tensor, rows);
    const results = await decoder.run(inputs);
    this.#append(results.newKeysAndValues?.data as Float32Array, rows);
    this.#position++;

    const rowOf = (name: string, row: number): Float32Array => {
      const data = results[name]?.data as Float32Array;
      return data.subarray((row * data.length) / rows, ((row + 1) * data.length) / rows);
    };
    const blocks = Array.from(results.blocks?.data as BigInt64Array, Number);
    return tokens.map((_, row) => ({
      attention: rowOf('attention', row),
      likeliest: (count, isAllowed) =>
        likeliestOf(
          rowOf('probabilities', row),
          blocks.slice(row * BEST_BLOCKS, (row + 1) * BEST_BLOCKS),
          count,
          isAllowed,
        ),
    }));
  }

  copyRow(from: number, to: number, sides: 'target' | 'both'): void {
    for (const { data } of Object.values(sides === 'both' ? { ...this.#source, ...this.#cache } : this.#cache)) {
      const size = data.length / this.#room.mostRows;
      data.copyWithin(to * size, from * size, (from + 1) * size);
    }
  }

  /** Spreads the heads out in place, the last one first. */
  #growCache(rows: number): void {
    const { heads, headWidth, layers } = this.#network.architecture;
    const { mostRows, mostSteps, memory } = this.#room;
    const [before, after] = [this.#capacity * headWidth, (this.#capacity + CACHE_GROWTH) * headWidth];
    this.#capacity += CACHE_GROWTH;
    for (let layer = 0; layer < layers.decoder; layer++) {
      for (const name of [`keys${layer}`, `values${layer}`]) {
        const data = memory.take(name, mostRows * heads * (mostSteps + CACHE_GROWTH) * headWidth);
        for (let head = rows * heads - 1; head > 0; head--)
          data.copyWithin(head * after, head * before, (head + 1) * before);
        this.#cache[name] = firstRows({ shape: [0, heads, this.#capacity, headWidth], data }, mostRows);
      }
    }
  }

  #append(keysAndValues: Float32Array, rows: number): void {
    const { heads, headWidth } = this.#network.architecture;
    const caches = Object.values(this.#cache);
    let from = 0;
    for (let row = 0; row < rows; row++) {
      for (const { data } of caches) {
        for (let head = 0; head < heads; head++) {
          const to = ((row * heads + head) * this.#capacity + this.#position) * headWidth;
          for (let at = 0; at < headWidth; at++) data[to + at] = keysAndValues[from++] as number;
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

function encoderBias({ architecture: { heads }, sourceEmbeddings }: Network, length: number): Floats {
  const bias = zeros(1, heads, length, length);
  for (let distance = 1 - length; distance < length; distance++) {
    const biases = sourceEmbeddings.biasAt(distance);
    for (let query = Math.max(0, -distance); query < Math.min(length, length - distance); query++) {
      for (let head = 0; head < heads; head++)
        bias.data[(head * length + query) * length + query + distance] = biases[head] as number;
    }
  }
  return bias;
}

function likeliestOf(
  probabilities: Float32Array,
  blocks: readonly number[],
  count: number,
  isAllowed: (token: number) => boolean,
): Candidate[] {
  const best: Candidate[] = [];
  let least = 0;
  for (let at = 0; at < probabilities.length; at++) {
    const probability = probabilities[at] as number;
    if (probability <= least) continue;
    const token = (blocks[Math.floor(at / BLOCK_TOKENS)] as number) * BLOCK_TOKENS + (at % BLOCK_TOKENS);
    if (!isAllowed(token)) continue;
    best.splice(best.findLastIndex((other) => other.probability >= probability) + 1, 0, { token, probability });
    best.length = Math.min(best.length, count);
    least = best[count - 1]?.probability ?? 0;
  }
  return best;
}

function zeros(...shape: number[]): Floats {
  return { shape, data: new Float32Array(sizeOf(shape)) };
}

function firstRows({ shape, data }: Floats, rows: number): Floats {
  const fewer = shape.with(0, rows);
  return { shape: fewer, data: data.subarray(0, sizeOf(fewer)) };
}
