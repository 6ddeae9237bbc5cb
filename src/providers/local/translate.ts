import type { Diagnostic } from '../../core/diagnostics.ts';
import type { GlossedContent } from '../../core/segment.ts';
import type { Hypothesis, Prompt } from './network/beam.ts';
import { AlignedText, alignedTo } from './text/aligned-text.ts';
import { readHypothesis } from './text/attention.ts';
import { findRunOn, isInCapitals, isLabel, matchCapitals, matchPunctuation } from './text/finish.ts';
import { project } from './text/projection.ts';
import type { Range } from './text/range.ts';
import { findSentences } from './text/sentences.ts';
import { readSource, SLOT, type Source } from './text/source.ts';
import { insertSlot, planStandIns, restoreSlots, type SlotTrial, showSentence } from './text/stand-ins.ts';
import type { Tokenizer } from './text/tokenizer.ts';

const MOST_SENTENCE_TOKENS = 160;
const MOST_SENTENCE_CHARACTERS = 1000;
/** Below this, the model counts as unsure of a sentence. */
const LEAST_CONFIDENCE = 0.3;

type ModelWarning = Pick<Diagnostic, 'code' | 'message'>;

const WARNINGS = {
  unsure: { code: 'low-confidence', message: 'The model is unsure of this translation.' },
  runOn: {
    code: 'low-confidence',
    message: 'The model repeated itself or ran on, so check where its translation ends.',
  },
  guessed: {
    code: 'placeholder-guessed',
    message: 'The model dropped a placeholder, a term or a symbol, so its place is a guess.',
  },
} satisfies Record<string, ModelWarning>;

/** A model that is set to one direction. */
export interface SentenceModel {
  readonly source: string;
  readonly target: string;
  readonly tokenizer: Tokenizer;
  readonly decoderLayers: number;
  /** The tokens that come before and after each sentence, and those that start each translation. */
  readonly frame: Readonly<Record<'prefix' | 'suffix' | 'forced', readonly number[]>>;
  search(prompts: readonly Prompt[]): Promise<Hypothesis[]>;
}

export interface Translation {
  /** Its terms are still marked. Undefined if the model gave nothing usable. */
  readonly content: GlossedContent | undefined;
  readonly warning?: ModelWarning;
}

/** Translates every sentence of every content together, and again those whose translation lost something. */
export async function translateContents(
  model: SentenceModel,
  contents: readonly GlossedContent[],
): Promise<Translation[]> {
  const { tokenizer } = model;
  const fits = (sentence: string): boolean =>
    sentence.length <= MOST_SENTENCE_CHARACTERS &&
    tokenizer.encode(sentence.replaceAll(SLOT, ' X1 ')).length <= MOST_SENTENCE_TOKENS;
  const texts = contents.map((content) => {
    const source = readSource(content, (text) => tokenizer.canRead(text));
    const ranges = findSentences(source, model.source, fits);
    return { source, sentences: ranges.map((range) => new Sentence(model, source, range)) };
  });

  for (let open = texts.flatMap((text) => text.sentences); open.length > 0; ) {
    const hypotheses = await model.search(open.map((sentence) => sentence.prompt()));
    open = open.filter((sentence, at) => !sentence.accept(hypotheses[at] as Hypothesis));
  }

  return texts.map(({ source, sentences }) => {
    const isEmpty = sentences.some((sentence) => !sentence.target.text);
    const content = isEmpty ? undefined : project(source, joinSentences(source, sentences));
    return { content, warning: sentences.find((sentence) => sentence.warning)?.warning };
  });
}

function joinSentences(source: Source, sentences: readonly Sentence[]): AlignedText {
  const joined = new AlignedText();
  let end = 0;
  for (const { range, target } of sentences) {
    // Chinese and Japanese put no space between sentences.
    if (range.start === end && /[!-~]$/.test(joined.text.slice(-1))) joined.append(' ', alignedTo(end));
    joined.appendAll(AlignedText.copyOf(source, { start: end, end: range.start }));
    joined.appendAll(target);
    end = range.end;
  }
  joined.appendAll(AlignedText.copyOf(source, { start: end, end: source.text.length }));
  return joined;
}

/** One sentence on its way through the model, which may take several attempts. */
class Sentence {
  readonly range: Range;
  target = new AlignedText();
  warning: ModelWarning | undefined;
  readonly #model: SentenceModel;
  readonly #source: Source;
  readonly #text: string;
  readonly #trials: readonly SlotTrial[];
  /** A label that ran on is tried again with a full stop, which tells the model where to end. */
  #addsFullStop = false;
  #shown = '';
  #tokenOffsets: number[] = [];

  constructor(model: SentenceModel, source: Source, range: Range) {
    this.range = range;
    this.#model = model;
    this.#source = source;
    this.#text = source.text.slice(range.start, range.end);
    this.#trials = planStandIns(source, range, (text) => model.tokenizer.canRead(text));
  }

  prompt(): Prompt {
    const { tokenizer, frame } = this.#model;
    const { text, offsets } = showSentence(this.#source, this.range, this.#trials);
    // Models translate capitals badly. `matchCapitals` brings them back.
    const cased = isInCapitals(this.#text)
      ? text.toLowerCase().replace(/\p{L}/u, (initial) => initial.toUpperCase())
      : text;
    const tokens = tokenizer.encode(this.#addsFullStop ? `${cased}.` : cased);
    this.#shown = text;
    this.#tokenOffsets = tokens.map(({ start }) => offsets[start] ?? this.range.end - 1);
    return {
      source: [...frame.prefix, ...tokens.map((token) => token.id), ...frame.suffix],
      forced: frame.forced,
      maxTokens: 3 * tokens.length + 10,
      isAligned: this.#source.annotations.length > 0 || this.#trials.length > 0,
    };
  }

  /** Returns false if the sentence has something else to try. */
  accept(hypothesis: Hypothesis): boolean {
    const { tokenizer, frame, decoderLayers: layers } = this.#model;
    const target = readHypothesis(hypothesis, tokenizer, {
      layers,
      prefixLength: frame.prefix.length,
      offsets: this.#tokenOffsets,
    });
    const runOn = findRunOn(target, this.#shown);
    const hasRunOn = runOn !== undefined || !hypothesis.isComplete;
    if (hasRunOn && !this.#addsFullStop && isLabel(this.#shown)) {
      this.#addsFullStop = true;
      return false;
    }
    if (runOn !== undefined) target.replace({ start: runOn, end: target.text.length }, '');

    const lost = restoreSlots(target, this.#source, this.#trials);
    const retried = lost.filter(({ standIns }) => standIns.length > 1);
    for (const { standIns } of retried) standIns.shift();
    if (retried.length > 0) return false;

    for (const trial of lost) insertSlot(target, trial);
    matchPunctuation(target, this.#text);
    matchCapitals(target, this.#text, this.#model.target);
    this.target = target;
    if (lost.length > 0) this.warning = WARNINGS.guessed;
    else if (hasRunOn) this.warning = WARNINGS.runOn;
    else if (hypothesis.confidence < LEAST_CONFIDENCE) this.warning = WARNINGS.unsure;
    return true;
  }
}
