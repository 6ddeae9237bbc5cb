import type { JsonObject } from '../../core/json.ts';
import type { JsonRequest } from '../kit/http/client.ts';
import type { Diagnosis, Refusal, Service } from '../kit/http/faults.ts';
import type { Prompt } from './prompt.ts';

interface Question extends Prompt {
  /** Undefined if the user turned structured output off. */
  readonly schema: JsonObject | undefined;
  readonly maxOutputTokens: number;
}

export interface Completion {
  /** Without the reasoning, where the service keeps that apart. */
  readonly text: string;
  readonly ending: 'whole' | 'cut' | 'refused';
  readonly inputTokens: number | undefined;
  /** Reasoning included, since it is billed. */
  readonly outputTokens: number | undefined;
}

/** US dollars for a million tokens. */
export type TokenPrices = readonly [input: number, output: number];

/** All that tells one service of language models from another. */
export interface ModelApi {
  readonly name: string;
  readonly service: Service;
  readonly model: string | undefined;
  readonly prices: TokenPrices | undefined;
  readonly problem: string | undefined;
  /** For a model on the user's own hardware: its context, which the prompt and the reply share. */
  readonly contextTokens?: number;
  ask(question: Question): JsonRequest;
  /** Undefined if the JSON is not a completion. */
  read(json: unknown): Completion | undefined;
}

const TOO_LONG = /context (length|window|size)|prompt is too long|token count|request too large|reduce the length/i;
const NO_CREDIT = /insufficient_quota|credit[_ ]balance|credits are depleted|(hard|usage|spend\w*)[_ ](limit|cap\b)/i;
const FILTERED = /content[_ ](filter|policy|management)|invalid_prompt/i;

/**
 * A spent budget gets the same 429 as a rate limit, and only the body tells them apart.
 * A model takes any text, so a 400 that is not about length or policy would meet every request.
 */
export function diagnoseModel({ status, body }: Refusal): Diagnosis | undefined {
  if (status === 404) return { kind: 'setup', advice: 'Check the model and the endpoint.' };
  if (status !== 400 && status !== 422 && status !== 429) return undefined;
  if (NO_CREDIT.test(body)) return { kind: 'exhausted' };
  if (TOO_LONG.test(body)) return { kind: 'too-large' };
  if (status === 429) return undefined;
  if (FILTERED.test(body)) return { kind: 'refused' };
  return { kind: 'setup', advice: "Check the model, and the provider's maxOutputTokens, structured and options." };
}

/** The strings among a reply's parts. */
export function joinText(parts: readonly unknown[]): string {
  return parts.filter((part) => typeof part === 'string').join('');
}
