import type { Architecture } from '../checkpoint/architecture.ts';
import type { Weights } from '../checkpoint/quantise.ts';
import type { Tensor } from '../checkpoint/tensor.ts';
import { Graph, type Value } from './graph.ts';

const ACTIVATION_OPERATORS = { relu: 'Relu', swish: 'QuickGelu', gelu: 'Gelu', gelu_new: 'FastGelu' } as const;

/** A graph that knows the layers of a transformer. States are rows by positions by width. */
export class TransformerGraph extends Graph {
  readonly #architecture: Architecture;
  readonly #weights: Weights;

  constructor(architecture: Architecture, weights: Weights) {
    super();
    this.#architecture = architecture;
    this.#weights = weights;
  }

  /**
   * A product in 8 bits. Each position is scaled by its own largest value: that is more exact than one scale for the
   * batch, and a sentence's translation does not depend on the others in its batch.
   */
  linear(name: string, input: Value): Value {
    const largest = this.apply('ReduceMax', [this.apply('Abs', [input])], { axes: [-1] });
    const scale = this.apply('Add', [largest, this.scalar(1e-20)]);
    const product = this.integerProduct(
      this.apply('Div', [input, scale]),
      this.#weight(`${name}.weight`),
      this.#weight(`${name}.scale`),
    );
    const scaled = this.apply('Mul', [product, scale]);
    return this.#weights.has(`${name}.bias`) ? this.apply('Add', [scaled, this.#weight(`${name}.bias`)]) : scaled;
  }

  norm(name: string, input: Value): Value {
    const { family, epsilon } = this.#architecture;
    const weight = this.#weight(`${name}.weight`);
    return family === 't5'
      ? this.apply('SimplifiedLayerNormalization', [input, weight], { epsilon })
      : this.apply('LayerNormalization', [input, weight, this.#weight(`${name}.bias`)], { epsilon });
  }

  /** A block with its residual connection and its normalisation. */
  block(name: string, input: Value, body: (input: Value) => Value): Value {
    return this.#architecture.normalisesFirst
      ? this.apply('Add', [input, body(this.norm(`${name}.norm`, input))])
      : this.norm(`${name}.norm`, this.apply('Add', [input, body(input)]));
  }

  feedForward(layer: string, state: Value): Value {
    const { activation, isGated } = this.#architecture;
    return this.block(`${layer}.feed`, state, (input) => {
      const widened = this.linear(`${layer}.feed.in`, input);
      const [inner, gate] = isGated ? this.split(widened, 2) : [widened];
      // QuickGelu is x * sigmoid(alpha * x), which is Swish for an alpha of one.
      const active = this.apply(
        ACTIVATION_OPERATORS[activation],
        [inner as Value],
        activation === 'swish' ? { alpha: 1 } : {},
      );
      return this.linear(`${layer}.feed.out`, gate ? this.apply('Mul', [active, gate]) : active);
    });
  }

  split(value: Value, count: number): Value[] {
    return this.applyMany(count, 'Split', [value], { axis: -1 });
  }

  reshape(value: Value, ...shape: number[]): Value {
    return this.apply('Reshape', [value, this.integers(...shape)]);
  }

  /** How well each query matches each key, by rows, heads, queries and keys. */
  scores(queries: Value, keys: Value): Value {
    return this.apply('FusedMatMul', [queries, keys], { transB: 1, alpha: this.#architecture.attentionScale });
  }

  softmax(scores: Value, bias: Value): Value {
    return this.apply('Softmax', [this.apply('Add', [scores, bias])]);
  }

  #weight(name: string): Value {
    return this.constant(this.#weights.get(name) as Tensor);
  }
}
