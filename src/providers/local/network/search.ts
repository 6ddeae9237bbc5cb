import { Beam, type Hypothesis, type Path, type Prompt, type SearchOptions } from './beam.ts';
import { DecoderState, type Prediction, WorkingMemory } from './decoder-state.ts';
import type { Network } from './network.ts';

/** Sentences of one length are translated together, up to this many source tokens or this many sentences. */
const TOKENS_AT_ONCE = 2048;
const SENTENCES_AT_ONCE = 128;

/** One path of one sentence, in a row of the decoder's state. */
interface Row {
  readonly beam: Beam;
  readonly path: Path;
}

/** Finds each prompt's best translation by beam search. */
export async function search(
  network: Network,
  prompts: readonly Prompt[],
  options: SearchOptions,
): Promise<Hypothesis[]> {
  const beams = prompts.map((prompt) => new Beam(prompt, network.architecture, options));
  const waiting = beams.toSorted((a, b) => b.prompt.source.length - a.prompt.source.length);
  const memory = new WorkingMemory();
  for (let longest = waiting[0]; longest; longest = waiting[0]) {
    const count = Math.min(SENTENCES_AT_ONCE, TOKENS_AT_ONCE / longest.prompt.source.length);
    // A wide beam has more rows, which share the weights better but need more memory.
    await searchTogether(network, waiting.splice(0, Math.ceil(count / Math.sqrt(options.beams))), memory, options);
  }
  return beams.map((beam) => beam.best());
}

async function searchTogether(
  network: Network,
  beams: readonly Beam[],
  memory: WorkingMemory,
  options: SearchOptions,
): Promise<void> {
  const sources = beams.map((beam) => beam.prompt.source);
  const mostSteps = Math.max(...beams.map(({ prompt }) => prompt.forced.length + prompt.maxTokens));
  const state = await DecoderState.encode(network, sources, {
    mostRows: beams.length * options.beams,
    mostSteps,
    memory,
  });
  let rows: readonly Row[] = beams.map((beam) => ({ beam, path: beam.start }));
  while (rows.length > 0) {
    options.signal?.throwIfAborted();
    const predictions = await state.step(rows.map(({ path }) => path.token));
    const byBeam = new Map<Beam, Map<Path, Prediction>>();
    for (const [at, { beam, path }] of rows.entries()) {
      byBeam.set(beam, (byBeam.get(beam) ?? new Map()).set(path, predictions[at] as Prediction));
    }
    const next = [...byBeam].flatMap(([beam, known]) => beam.extend(known).map((path) => ({ beam, path })));
    rows = arrange(state, rows, next);
  }
}

/** Gives each new path a row that holds its parent's state. Most stay in their parent's row, and copy nothing. */
function arrange(state: DecoderState, old: readonly Row[], next: readonly Row[]): Row[] {
  const rowOf = new Map(old.map(({ path }, at) => [path as Path | undefined, at]));
  const placed: (Row | undefined)[] = next.map(() => undefined);
  const homeless = next.filter((row) => {
    const at = rowOf.get(row.path.parent) as number;
    if (at >= placed.length || placed[at]) return true;
    placed[at] = row;
    return false;
  });
  // A row that held the same sentence has that sentence's source already.
  const strangers = homeless.filter((row) => {
    const at = placed.findIndex((taken, at) => !taken && old[at]?.beam === row.beam);
    if (at < 0) return true;
    placed[at] = row;
    state.copyRow(rowOf.get(row.path.parent) as number, at, 'target');
    return false;
  });
  for (const row of strangers) {
    const at = placed.indexOf(undefined);
    placed[at] = row;
    state.copyRow(rowOf.get(row.path.parent) as number, at, 'both');
  }
  return placed as Row[];
}
