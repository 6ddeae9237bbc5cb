import type { Architecture } from '../checkpoint/architecture.ts';
import type { Prediction } from './decoder-state.ts';

/** A path is dropped once its log-probability is this far below the best one's, since it would seldom catch up. */
const MARGIN = 1.5;

export interface Prompt {
  readonly source: readonly number[];
  /** The translation starts with these, as with a token that names its language. */
  readonly forced: readonly number[];
  readonly maxTokens: number;
  /** Whether the hypothesis needs its `attention`. */
  readonly isAligned: boolean;
}

export interface Hypothesis {
  /** Without the forced ones and the end. */
  readonly tokens: readonly number[];
  /** For each token and then for the end: the attention of the step that chose it, by layer and by source token. */
  readonly attention: readonly Float32Array[];
  /** The geometric mean of the tokens' probabilities. */
  readonly confidence: number;
  /** The model ended it before `maxTokens`. */
  readonly isComplete: boolean;
}

export interface SearchOptions {
  /** The most paths that a sentence follows at once. With one, the search takes the likeliest token at each step. */
  readonly beams: number;
  /** Whether a translation may hold a token. */
  isAllowed(token: number): boolean;
  readonly signal?: AbortSignal;
}

/** The start of a translation: its last token, and the path before that. */
export interface Path {
  readonly parent?: Path;
  readonly token: number;
  /** The tokens that the model chose, which the forced ones are not. */
  readonly length: number;
  readonly logProbability: number;
  readonly attention?: Float32Array;
}

const meanOf = (path: Path): number => path.logProbability / Math.max(1, path.length);

/** The search for one sentence's translation. */
export class Beam {
  readonly prompt: Prompt;
  readonly start: Path;
  readonly #endToken: number;
  readonly #options: SearchOptions;
  readonly #finished: Path[] = [];
  #steps = 0;
  #furthest: Path;

  constructor(prompt: Prompt, { startToken, endToken }: Architecture, options: SearchOptions) {
    this.prompt = prompt;
    this.start = { token: startToken, length: 0, logProbability: 0 };
    this.#endToken = endToken;
    this.#options = options;
    this.#furthest = this.start;
  }

  /** Takes what the model predicts after each path, and returns the paths that go on. */
  extend(predictions: ReadonlyMap<Path, Prediction>): Path[] {
    const forced = this.prompt.forced[this.#steps++];
    if (forced !== undefined) return Array.from(predictions.keys(), (parent) => ({ ...parent, parent, token: forced }));

    const { beams } = this.#options;
    const candidates = [...predictions]
      .flatMap(([path, prediction]) => this.#continuations(path, prediction))
      .sort((a, b) => b.logProbability - a.logProbability);
    const floor = Math.max(...[...candidates, ...this.#finished].map((path) => path.logProbability)) - MARGIN;
    const kept = candidates.slice(0, beams).filter((path) => path.logProbability >= floor);
    this.#finished.push(...kept.filter((path) => path.token === this.#endToken));
    const open = kept.filter((path) => path.token !== this.#endToken);
    this.#furthest = open[0] ?? this.#furthest;
    return this.#finished.length >= beams || this.#furthest.length >= this.prompt.maxTokens ? [] : open;
  }

  /** Paths are compared by their mean, since the sum would favour one that leaves something out. */
  best(): Hypothesis {
    const [finished] = this.#finished.toSorted((a, b) => meanOf(b) - meanOf(a));
    const last = finished ?? this.#furthest;
    const steps: Path[] = [];
    for (let path = last; path.length > 0; path = path.parent as Path) steps.unshift(path);
    return {
      tokens: steps.slice(0, finished ? -1 : undefined).map((step) => step.token),
      attention: steps.flatMap((step) => step.attention ?? []),
      confidence: Math.exp(meanOf(last)),
      isComplete: finished !== undefined,
    };
  }

  #continuations(parent: Path, prediction: Prediction): Path[] {
    const { beams, isAllowed } = this.#options;
    const attention = this.prompt.isAligned ? prediction.attention.slice() : undefined;
    return prediction
      .likeliest(beams, (token) => (token === this.#endToken ? parent.length > 0 : isAllowed(token)))
      .map(({ token, probability }) => ({
        parent,
        token,
        length: parent.length + 1,
        logProbability: parent.logProbability + Math.log(probability),
        attention,
      }));
  }
}
