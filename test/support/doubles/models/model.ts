// The model behind the doubles of all four services. It follows the prompt to the letter, and stops at its allowance.

import type { Accepted, DoubleOptions, Reply } from '../double.ts';
import { pseudoTranslate, pseudoTranslateMarkup, withTerms } from '../pseudo-translation.ts';
import type { BatchDesk } from './batch-desk.ts';

export interface Answer {
  readonly id: number;
  readonly text: string;
}

export interface ModelOptions extends DoubleOptions {
  /** Writes the reply from the right answers. Default: the JSON that was asked for. */
  readonly compose?: (answers: Answer[]) => string;
  /** It stops here, whatever the request allows. */
  readonly stopAfterTokens?: number;
  /** Writes the reply to a plain text. Default: its translation. */
  readonly composePlain?: (answer: string) => string;
  /** It reasons for this many tokens first, whatever effort it is told. */
  readonly reasoningTokens?: number;
  /** The context of a small server, which refuses a request whose prompt and allowance do not fit in it. */
  readonly contextTokens?: number;
  /** The server lists its model with the size of its context. */
  readonly tellsContext?: boolean;
  /** What becomes of submissions to the batch route. Default: they end at once. */
  readonly batches?: BatchDesk;
  /** Sees each completion. */
  readonly onCompletion?: (completion: Completion & Prompt) => void;
}

export interface Prompt {
  readonly system: string;
  readonly user: string;
  readonly maxTokens: number;
  /** What the model spends on reasoning at the effort that it was told. */
  readonly reasoningTokens?: number;
}

export interface Completion {
  readonly text: string;
  readonly cut: boolean;
  readonly inputTokens: number;
  readonly outputTokens: number;
}

const CHARACTERS_A_TOKEN = 3;

export const countTokens = (text: string) => Math.ceil(text.length / CHARACTERS_A_TOKEN);

/** Structured output takes only objects that require every property and allow no other. */
export function isStrictSchema(schema): boolean {
  if (schema?.type === 'array') return isStrictSchema(schema.items);
  if (schema?.type !== 'object') return typeof schema?.type === 'string';
  const required = ([name, property]) => schema.required?.includes(name) && isStrictSchema(property);
  return schema.additionalProperties === false && Object.entries(schema.properties).every(required);
}

/** What one role said in a list of messages. */
export function saidBy(role: string, messages: { role: string; content: string }[]): string {
  return messages.flatMap((message) => (message.role === role ? message.content : [])).join('\n');
}

function entriesIn(user: string) {
  try {
    return JSON.parse(user).texts;
  } catch {
    return undefined;
  }
}

export function runModel(prompt: Prompt, options: ModelOptions, wrap: (completion: Completion) => unknown): Accepted {
  const { compose = (translations) => JSON.stringify({ translations }), stopAfterTokens = Infinity } = options;
  const target = / into [^\n]*\(([\w-]+)\)\./.exec(prompt.system)?.[1] ?? 'en';
  const words = prompt.system.includes('XML') ? pseudoTranslateMarkup : pseudoTranslate;
  const list = entriesIn(prompt.user);
  const entries = list ?? [{ text: prompt.user }];
  const reasoning = Math.min(prompt.maxTokens, options.reasoningTokens ?? prompt.reasoningTokens ?? 0);
  const texts = entries.map(({ text }) => text);
  return {
    texts,
    languages: [target],
    characters: texts.join('').length,
    answer(alter): Reply {
      const answers = entries.map(({ id, text, terms = [] }) => {
        const translation = withTerms(text, terms, (part) => words(part, target));
        return { id, text: alter(translation, text, target) };
      });
      const whole = list ? compose(answers) : (options.composePlain ?? String)(answers[0].text);
      const text = whole.slice(0, Math.min(prompt.maxTokens - reasoning, stopAfterTokens) * CHARACTERS_A_TOKEN);
      const tokens = {
        inputTokens: countTokens(prompt.system + prompt.user),
        outputTokens: reasoning + countTokens(text),
      };
      const completion = { text, cut: text !== whole, ...tokens };
      options.onCompletion?.({ ...prompt, ...completion });
      return { status: 200, body: wrap(completion) };
    },
  };
}
