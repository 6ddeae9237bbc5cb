// Google's v2 route, which Langbly and Wordferry's own server speak too.

import type { Diagnostic } from '../../core/diagnostics.ts';
import { type JsonObject, listAt, valueAt } from '../../core/json.ts';
import type { Limits } from '../../core/request-limits.ts';
import type { HttpClient } from '../kit/http/client.ts';
import { type HttpHeaders, quote, type Service } from '../kit/http/faults.ts';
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
  const reply = await http.json({ path: '/language/translate/v2', headers, body }, signal);
  const answers = listAt(reply.json, 'data', 'translations').map((answer) => valueAt(answer, 'translatedText'));
  const warning = warningIn(reply.headers, http.service);
  const warnings = warning && texts.map(() => [warning]);
  return { translations: readAnswers(answers, request, http.service), limits: reply.limits, warnings };
}

/** Langbly's own check of its work. It flags a whole request, and does not say which text. */
function warningIn(headers: HttpHeaders, service: Service): Diagnostic | undefined {
  if (headers['x-quality-warning'] !== 'true') return undefined;
  const checks = quote(String(headers['x-quality-checks-failed'] ?? ''), service);
  const message = `${service.title} flagged the request that held this translation${checks && ` (${checks})`}.`;
  return { code: 'provider-flagged', message };
}

export function limitInHeader(headers: HttpHeaders): Partial<Limits> | undefined {
  const maxCharacters = Number(headers['x-chars-limit']);
  return maxCharacters >= 1 ? { maxCharacters } : undefined;
}
