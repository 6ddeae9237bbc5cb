// Google's v2 route, which Langbly and Wordferry's own server speak too.

import { type JsonObject, listAt, valueAt } from '../../core/json.ts';
import type { Limits } from '../../core/request-limits.ts';
import type { HttpClient } from '../kit/http/client.ts';
import type { HttpHeaders } from '../kit/http/faults.ts';
import { HTML } from '../kit/markup/dialect.ts';
import { writeText } from '../kit/markup/write.ts';
import { onlyTarget, readAnswers } from '../kit/one-language.ts';
import type { ProviderReply, ProviderRequest } from '../provider.ts';

interface V2Call {
  readonly headers: HttpHeaders;
  /** The service's code for a language. */
  code(tag: string): string;
  /** Those that only this service knows. */
  readonly fields?: JsonObject;
}

export async function sendV2(
  http: HttpClient,
  request: ProviderRequest,
  { headers, code, fields }: V2Call,
  signal: AbortSignal,
): Promise<ProviderReply> {
  const { source, texts, markup } = request;
  const body = {
    q: texts.map(({ content }) => writeText(content, markup, HTML)),
    source: source && code(source),
    target: code(onlyTarget(request, http.service)),
    format: markup ? 'html' : 'text',
    ...fields,
  };
  const { json, limits } = await http.post({ path: '/language/translate/v2', headers, body }, signal);
  const answers = listAt(json, 'data', 'translations').map((answer) => valueAt(answer, 'translatedText'));
  return { translations: readAnswers(answers, request, http.service), limits };
}

export function limitInHeader(headers: HttpHeaders): Partial<Limits> | undefined {
  const maxCharacters = Number(headers['x-chars-limit']);
  return maxCharacters >= 1 ? { maxCharacters } : undefined;
}
