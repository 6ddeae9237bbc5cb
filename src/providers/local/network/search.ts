import { DecoderState, type Prediction } from './decoder-state.ts';
import type { Network } from './network.ts';

/** Sentences of one length are translated together, up to this many source tokens or this many sentences. */
const TOKENS_AT_ONCE = 2048;
const SENTENCES_AT_ONCE = 128;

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
  readonly tokens: number[];
  /** For each token and then for the end: the attention of the step that chose it, by layer and by source token. */
  readonly attention: Float32Array[];
  /** The sum over the tokens and the end. */
  logProbability: number;
  /** The model ended it before `maxTokens`. */
  isComplete: boolean;
}

export interface SearchOptions {
  /** Whether a translation may hold a token. */
  isAllowed(token: number): boolean;
  readonly signal?: AbortSignal;
}

interface Row {
  readonly prompt: Prompt;
  readonly hypothesis: Hypothesis;
  last: number;
}

/** Translates by taking the likeliest token at each step. */
export async function search(
  network: Network,
  prompts: readonly Prompt[],
  options: SearchOptions,
): Promise<Hypothesis[]> {
  const rows = prompts.map(
    (prompt): Row => ({
      prompt,
      hypothesis: { tokens: [], attention: [], logProbability: 0, isComplete: false },
      last: network.architecture.startToken,
    }),
  );
  const waiting = rows.toSorted((a, b) => b.prompt.source.length - a.prompt.source.length);
  for (let longest = waiting[0]; longest; longest = waiting[0]) {
    const count = Math.min(SENTENCES_AT_ONCE, Math.ceil(TOKENS_AT_ONCE / longest.prompt.source.length));
    await searchTogether(network, waiting.splice(0, count), options);
  }
  return rows.map((row) => row.hypothesis);
}

async function searchTogether(network: Network, rows: Row[], { isAllowed, signal }: SearchOptions): Promise<void> {
  const { endToken } = network.architecture;
  const state = await DecoderState.encode(
    network,
    rows.map((row) => row.prompt.source),
  );

  /** Returns whether the row goes on. */
  const extend = (row: Row, { best, attention }: Prediction): boolean => {
    const { prompt, hypothesis } = row;
    const next = best((token) => (token === endToken ? hypothesis.tokens.length > 0 : isAllowed(token)));
    if (!next) return false;
    if (prompt.isAligned) hypothesis.attention.push(attention.slice());
    hypothesis.logProbability += Math.log(next.probability);
    hypothesis.isComplete = next.token === endToken;
    if (hypothesis.isComplete || hypothesis.tokens.length === prompt.maxTokens) return false;
    hypothesis.tokens.push(next.token);
    row.last = next.token;
    return true;
  };

  for (let step = 0; rows.length > 0; step++) {
    signal?.throwIfAborted();
    const predictions = await state.step(rows.map((row) => row.last));
    for (let at = rows.length - 1; at >= 0; at--) {
      const row = rows[at] as Row;
      const forced = row.prompt.forced[step];
      if (forced !== undefined) {
        row.last = forced;
      } else if (!extend(row, predictions[at] as Prediction)) {
        state.drop(at);
        rows[at] = rows.at(-1) as Row;
        rows.pop();
      }
    }
  }
}
