import { GOOGLE_LANGUAGES } from './google/languages.ts';
import { limitInHeader, sendV2 } from './google/v2-route.ts';
import { HttpClient } from './kit/http/client.ts';
import type { Diagnosis, Refusal, Service } from './kit/http/faults.ts';
import { LanguageTable } from './kit/language-table.ts';
import { HTML } from './kit/markup/dialect.ts';
import { writeText } from './kit/markup/write.ts';
import { clip, countCodePoints } from './kit/measure.ts';
import { Settings } from './kit/settings.ts';
import type { ProviderFactory } from './provider.ts';

const DEADLINE_MS = 120_000;
const LONGEST_CONTEXT = 2000;

/** A message can quote the server's own provider, whose words say nothing of this request's size or sign-in. */
function diagnose({ status, message }: Refusal): Diagnosis | undefined {
  const isRelayed = /^Text \d+ of \d+ was not translated/.test(message);
  // The server waits out its provider's throttling, so it passes on a 429 only for a quota that is spent.
  if (status === 429 && isRelayed && !/Try again in \d+ s\.$/.test(message)) {
    return { kind: 'exhausted', advice: "Tell the server's operator." };
  }
  if (status === 404 && /no model/.test(message)) return { kind: 'setup', advice: 'Check the model.' };
  if (status !== 400 || isRelayed) return undefined;
  const [, texts] = /texts, and the limit is ([\d,]+)/.exec(message) ?? [];
  if (texts) return { kind: 'too-large', limits: { maxTexts: Number(texts.replaceAll(',', '')) } };
  if (/too long|larger than/.test(message)) return { kind: 'too-large' };
  return /language/.test(message) ? { kind: 'language' } : undefined;
}

/** Another Wordferry server. Its own providers settle which languages it has. */
export const wordferry: ProviderFactory = (section, env) => {
  const settings = new Settings('wordferry', section, env);
  const key = settings.text('key', 'WORDFERRY_SERVER_KEY');
  const endpoint = settings.endpoint('WORDFERRY_SERVER_URL');
  const model = settings.text('model');
  const service: Service = {
    title: 'The Wordferry server',
    endpoint: endpoint ?? '',
    secrets: [key],
    signInAdvice: 'Check the key in WORDFERRY_SERVER_KEY.',
    diagnose,
    limitsIn: limitInHeader,
  };
  const http = new HttpClient(service, env);
  const headers = { 'x-goog-api-key': key, 'x-timeout-ms': String(DEADLINE_MS) };

  return {
    name: 'wordferry',
    model,
    variant: endpoint,
    account: `${endpoint} ${key}`,
    limits: { maxCharacters: 30_000, maxTexts: 128, maxLanguages: 1 },
    detectsSource: true,
    reads: 'context',
    languages: () => new LanguageTable(GOOGLE_LANGUAGES).tags(),
    supports: () => true,
    measure: ({ content }, markup) => ({ size: countCodePoints(writeText(content, markup, HTML)) }),
    timeoutMs: () => DEADLINE_MS + 10_000,
    problem: () => (endpoint ? undefined : settings.missing('endpoint', 'WORDFERRY_SERVER_URL')),
    close: () => http.close(),

    send(request, signal) {
      const fields = { model, context: clip(request.context, LONGEST_CONTEXT) };
      return sendV2(http, request, { headers, code: (tag) => tag, fields }, signal);
    },
  };
};
