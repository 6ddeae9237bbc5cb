import type { Architecture, Side } from '../checkpoint/architecture.ts';
import type { Weights } from '../checkpoint/quantise.ts';
import type { Tensor } from '../checkpoint/tensor.ts';

/** Turns one side's tokens and positions into the numbers that its first layer reads. */
export class Embeddings {
  readonly #architecture: Architecture;
  readonly #side: Side;
  readonly #table: Tensor['data'];
  readonly #scales: Tensor['data'];
  readonly #biases: Tensor['data'] | undefined;
  readonly #sinusoids: Float32Array[] = [];

  constructor(architecture: Architecture, weights: Weights, side: Side) {
    const owner = weights.has(`${side}.embedding.weight`) ? side : 'encoder';
    this.#architecture = architecture;
    this.#side = side;
    this.#table = (weights.get(`${owner}.embedding.weight`) as Tensor).data;
    this.#scales = (weights.get(`${owner}.embedding.scale`) as Tensor).data;
    this.#biases = weights.get(`${side}.positions.weight`)?.data;
  }

  /** Writes a token's embedding as the `row`th of `into`. */
  write(token: number, position: number, into: Float32Array, row: number): void {
    const { width, embeddingScale } = this.#architecture;
    const scale = (this.#scales[token] as number) * embeddingScale;
    this.#sinusoids[position] ??= this.#sinusoidAt(position);
    const [table, sinusoid] = [this.#table, this.#sinusoids[position]];
    for (let at = 0; at < width; at++) {
      into[row * width + at] = (table[token * width + at] as number) * scale + (sinusoid[at] as number);
    }
  }

  /** What each head adds to the score of a key that lies `distance` positions after the query. */
  biasAt(distance: number): ArrayLike<number> {
    const { heads, relativePositions } = this.#architecture;
    if (!relativePositions || !this.#biases) return new Float32Array(heads);
    // The encoder looks both ways, and gives half of its buckets to each.
    const buckets = relativePositions.buckets / (this.#side === 'encoder' ? 2 : 1);
    const [exact, steps] = [buckets / 2, Math.abs(distance)];
    const far =
      exact + Math.floor((Math.log2(steps / exact) / Math.log2(relativePositions.maxDistance / exact)) * exact);
    const bucket = (distance > 0 ? buckets : 0) + (steps < exact ? steps : Math.min(far, buckets - 1));
    return this.#biases.subarray(bucket * heads, (bucket + 1) * heads);
  }

  #sinusoidAt(position: number): Float32Array {
    const { family, width, padToken } = this.#architecture;
    if (family === 't5') return new Float32Array(width);
    const half = width / 2;
    // M2M-100 counts positions from after its padding token, and its wavelengths end at exactly 10,000.
    const [time, steps] = family === 'marian' ? [position, half] : [position + padToken + 1, half - 1];
    return Float32Array.from({ length: width }, (_, at) =>
      (at < half ? Math.sin : Math.cos)(time / 10_000 ** ((at % half) / steps)),
    );
  }
}
