import protobuf from 'protobufjs';
import { ModelError } from '../model-error.ts';

/** The fields of sentencepiece_model.proto that are read here. */
const SCHEMA = `syntax = "proto2";
message Model { repeated Piece pieces = 1; optional Trainer trainer = 2; }
message Piece { optional string text = 1; optional float score = 2; optional int32 type = 3 [default = 1]; }
message Trainer { optional int32 algorithm = 3 [default = 1]; }`;

export const SentencePieceFile = protobuf.parse(SCHEMA).root.lookupType('Model');

interface Decoded {
  readonly pieces: readonly { readonly text: string; readonly score: number; readonly type: number }[];
  readonly trainer: { readonly algorithm: number } | null;
}

/** Stands for the space before a word. */
export const WORD_START = '\u2581';

const NORMAL_PIECE = 1;
const USER_DEFINED_PIECE = 4;
const BYTE_PAIR_ALGORITHM = 2;
const UNKNOWN_SCORE = -1000;

/** Cuts words into subwords, as Google's SentencePiece does with the same model file. */
export class SentencePiece {
  /** Every subword, control tokens too, in the order of the file. */
  readonly subwords: readonly string[];
  readonly #scores = new Map<string, number>();
  readonly #mergesPairs: boolean;
  #longest = 1;

  constructor(file: Uint8Array) {
    const { pieces, trainer } = decode(file);
    this.subwords = pieces.map((piece) => piece.text);
    this.#mergesPairs = trainer?.algorithm === BYTE_PAIR_ALGORITHM;
    for (const { text, score, type } of pieces) {
      if (type !== NORMAL_PIECE && type !== USER_DEFINED_PIECE) continue;
      this.#scores.set(text, score);
      this.#longest = Math.max(this.#longest, text.length);
    }
  }

  /** The word is normalised, and has no white space. A character that no subword holds comes back alone. */
  cut(word: string): string[] {
    return this.#mergesPairs ? this.#merge(WORD_START + word) : this.#likeliestCut(WORD_START + word);
  }

  /** A unigram model takes the cut whose subwords have the best sum of scores. */
  #likeliestCut(text: string): string[] {
    const totals = new Float64Array(text.length + 1).fill(Number.NEGATIVE_INFINITY, 1);
    const starts = new Int32Array(text.length + 1);
    for (let start = 0; start < text.length; start++) {
      const characterEnd = start + ((text.codePointAt(start) as number) > 0xffff ? 2 : 1);
      for (let end = characterEnd; end <= Math.min(text.length, characterEnd + this.#longest); end++) {
        const score = this.#scores.get(text.slice(start, end)) ?? (end === characterEnd ? UNKNOWN_SCORE : undefined);
        if (score === undefined || (totals[start] as number) + score <= (totals[end] as number)) continue;
        totals[end] = (totals[start] as number) + score;
        starts[end] = start;
      }
    }
    const subwords: string[] = [];
    for (let end = text.length; end > 0; end = starts[end] as number) subwords.push(text.slice(starts[end], end));
    return subwords.reverse();
  }

  /** A byte-pair model joins the two neighbours with the best score, for as long as any two make a subword. */
  #merge(text: string): string[] {
    const subwords = [...text];
    const scoreAt = (at: number): number =>
      (at + 1 < subwords.length ? this.#scores.get(`${subwords[at]}${subwords[at + 1]}`) : undefined) ??
      Number.NEGATIVE_INFINITY;
    const scores = subwords.map((_, at) => scoreAt(at));
    for (let best = Math.max(...scores); Number.isFinite(best); best = Math.max(...scores)) {
      const at = scores.indexOf(best);
      subwords.splice(at, 2, `${subwords[at]}${subwords[at + 1]}`);
      scores.splice(at, 2, scoreAt(at));
      if (at > 0) scores[at - 1] = scoreAt(at - 1);
    }
    return subwords;
  }
}

function decode(file: Uint8Array): Decoded {
  try {
    return SentencePieceFile.decode(file) as unknown as Decoded;
  } catch {
    throw new ModelError('its tokenizer is not a SentencePiece model.');
  }
}
