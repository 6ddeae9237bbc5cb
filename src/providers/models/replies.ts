// Finds the answers in a reply that may be cut short, or wrapped in reasoning, a code fence or chatter.
import { parseJson, valueAt } from '../../core/json.ts';
import { type GlossedContent, isTerm, plainText } from '../../core/segment.ts';

const REASONING = '(?:think|thinking|thought|reasoning)';
const OPENING_REASONING = new RegExp(`^\\s*<${REASONING}>(?:.*?</${REASONING}>|.*)`, 'is');
const END_OF_REASONING = new RegExp(`</${REASONING}>`, 'i');
/** Some servers put the opening tag in the prompt, so that the reply has only the closing one. */
const UP_TO_END_OF_REASONING = new RegExp(`^.*</${REASONING}>`, 'is');

/** It cannot match inside a JSON string, where the quotes would be escaped. */
const START_OF_LIST = /\[(?=\s*\{\s*"(?:id|text)"\s*:)/g;
const NEXT_WHOLE_OBJECT = /\s*,?\s*(\{[^{}"]*(?:"[^"\\]*(?:\\.[^"\\]*)*"[^{}"]*)*\})/gy;

export function withoutReasoning(reply: string): string {
  return reply.replace(OPENING_REASONING, '').trim();
}

/**
 * The answers in the order of `ids`, or undefined if the reply's ids are not those. A model that skipped, merged, split or
 * added a text may have moved every later answer, so no part of such a reply is believed. One that was cut short may lack
 * the last ids.
 */
export function findAnswers(reply: string, ids: readonly number[], isCutShort: boolean): string[] | undefined {
  const entries = wholeEntries(withoutReasoning(reply));
  const expected = isCutShort ? ids.slice(0, entries.length) : ids;
  const byId = new Map(entries.map((entry) => [Number(valueAt(entry, 'id')), valueAt(entry, 'text')]));
  if (entries.length !== expected.length || !expected.every((id) => byId.has(id))) return undefined;
  return expected.map((id) => byId.get(id)).map((text) => (typeof text === 'string' ? text : ''));
}

/** The last list counts: any before it is a draft. */
function wholeEntries(reply: string): unknown[] {
  const start = [...reply.matchAll(START_OF_LIST)].at(-1)?.index;
  if (start === undefined) return [];
  const list = reply.slice(start + 1);
  const objects = [...list.matchAll(NEXT_WHOLE_OBJECT)];
  const rest = list.slice(objects.reduce((length, [matched]) => length + matched.length, 0));
  const isDraft = /^\s*\]/.test(rest) && END_OF_REASONING.test(rest);
  return isDraft ? [] : objects.map(([, object = '']) => parseJson(object));
}

const FENCED = /^```(?:[\w-]*\n)?(.*?)```$/s;
const PREAMBLE =
  /^(?:(?:sure|certainly)[,!.] )?(?:here(?: is|['’]s) (?:the|your) (?:\w+ )?translation[^:\n]{0,30}):\s*/i;
const QUOTED = /^"([^"]*)"$/;

/** Takes from one answer the wrapping that its source does not have. */
export function unwrap(answer: string, source: string): string {
  let text = answer.trim();
  if (!OPENING_REASONING.test(source)) text = withoutReasoning(text);
  if (!END_OF_REASONING.test(source)) text = text.replace(UP_TO_END_OF_REASONING, '').trim();
  if (!/[:：]/.test(source)) text = text.replace(PREAMBLE, '');
  if (!source.includes('```')) text = text.replace(FENCED, '$1');
  if (!/["'\p{Pi}\p{Pf}„「『]/u.test(source)) text = text.replace(QUOTED, '$1');
  return text;
}

/** No language needs three characters for each byte of another, so a longer answer is a loop or a chat. */
export function isRunaway(answer: string, source: GlossedContent): boolean {
  const words = [plainText(source), ...source.filter(isTerm).map(({ target }) => target)].join('');
  const roomForTags = 12 * source.length;
  return answer.length > 3 * Buffer.byteLength(words) + roomForTags + 60;
}

/** Names and short labels often stay as they are. */
const FEWEST_WORDS_TO_CHANGE = 6;

/** Whether an answer repeats a whole sentence that it was to translate, with or without more text round it. */
export function isEcho(answer: string, source: GlossedContent): boolean {
  const words = plainText(source);
  return words.split(/\s+/).length >= FEWEST_WORDS_TO_CHANGE && answer.includes(words);
}
