// Finds the answers in a reply that may be cut short, or wrapped in reasoning, a code fence or chatter.
import { parseJson, valueAt } from '../../core/json.ts';

const REASONING = '(?:think|thinking|thought|reasoning)';
const OPENING_REASONING = new RegExp(`^\\s*<${REASONING}>(?:.*?</${REASONING}>|.*)`, 'is');
const END_OF_REASONING = new RegExp(`</${REASONING}>`, 'i');

/** It cannot match inside a JSON string, where the quotes would be escaped. */
const START_OF_LIST = /\[(?=\s*\{\s*"(?:id|text)"\s*:)/g;
const NEXT_WHOLE_OBJECT = /\s*,?\s*(\{[^{}"]*(?:"[^"\\]*(?:\\.[^"\\]*)*"[^{}"]*)*\})/gy;

/** By id. An id with two different answers has none, since one of them belongs to another text. */
export function findAnswers(reply: string): Map<number, string | undefined> {
  const answers = new Map<number, string | undefined>();
  for (const entry of wholeEntries(reply.replace(OPENING_REASONING, ''))) {
    const [id, text] = [Number(valueAt(entry, 'id')), valueAt(entry, 'text')];
    if (typeof text === 'string') answers.set(id, answers.has(id) && answers.get(id) !== text ? undefined : text);
  }
  return answers;
}

/** The last list counts: any before it is a draft. */
function wholeEntries(reply: string): unknown[] {
  const start = [...reply.matchAll(START_OF_LIST)].at(-1)?.index;
  if (start === undefined) return [];
  const list = reply.slice(start + 1);
  const objects = [...list.matchAll(NEXT_WHOLE_OBJECT)];
  const rest = list.slice(objects.reduce((length, [matched]) => length + matched.length, 0));
  // Some servers leave out the tag that opens the reasoning.
  const isDraft = /^\s*\]/.test(rest) && END_OF_REASONING.test(rest);
  return isDraft ? [] : objects.map(([, object = '']) => parseJson(object));
}

const FENCED = /^```(?:[\w-]*\n)?(.*?)```$/s;
const PREAMBLE =
  /^(?:(?:sure|certainly)[,!.] )?(?:here(?: is|['’]s) (?:the|your) (?:\w+ )?translation[^:\n]{0,30}):\s*/i;

/** Takes from one answer the wrapping that its source does not have. */
export function unwrap(answer: string, source: string): string {
  let text = answer.trim();
  if (!OPENING_REASONING.test(source)) text = text.replace(OPENING_REASONING, '').trim();
  if (!/[:：]/.test(source)) text = text.replace(PREAMBLE, '');
  if (!source.includes('```')) text = text.replace(FENCED, '$1');
  return text;
}
