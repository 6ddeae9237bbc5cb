import { listAt, valueAt } from '../../core/json.ts';
import type { Diagnosis, Refusal } from '../kit/http/faults.ts';

/** The reason can stand in the message, in `errors` or in `details`, so the whole body is searched. */
const DAILY_LIMIT = /daily ?limit|per ?day/i;
const RATE_LIMIT = /rate[ _]?limit|quota exceeded/i;
const BAD_KEY = /API_KEY_INVALID|API key (not valid|expired)/;

function retryDelayMs(json: unknown): number | undefined {
  const delay = listAt(json, 'error', 'details').find((detail) => valueAt(detail, 'retryDelay'));
  const seconds = Number.parseFloat(String(valueAt(delay, 'retryDelay')));
  return seconds >= 0 ? seconds * 1000 : undefined;
}

/** What all of Google's APIs share: a 403 can mean "slow down", and a bad key gets a 400. */
export function diagnoseGoogle({ status, body, json }: Refusal): Diagnosis | undefined {
  if (status === 400 && BAD_KEY.test(body)) return { kind: 'setup' };
  if (status !== 403 && status !== 429) return undefined;
  if (DAILY_LIMIT.test(body)) return { kind: 'exhausted' };
  if (status === 429 || RATE_LIMIT.test(body)) return { kind: 'throttled', retryAfterMs: retryDelayMs(json) };
  return undefined;
}

/** The translation routes tell their 400s apart only by the message. */
export function diagnoseTranslation(refusal: Refusal): Diagnosis | undefined {
  const { status, message } = refusal;
  const shared = diagnoseGoogle(refusal);
  if (shared || status !== 400) return shared;
  if (/too many (text|q\b|items)/i.test(message)) return { kind: 'too-large', exceeded: 'maxTexts' };
  if (/payload size/i.test(message)) return { kind: 'too-large', exceeded: 'maxBytes' };
  if (/too (long|large)|exceeds/i.test(message)) return { kind: 'too-large', exceeded: 'maxCharacters' };
  // v2 says no more than "Invalid Value" of a language that it lacks.
  if (/language|^Invalid Value/i.test(message)) return { kind: 'language' };
  if (/\b(project|location|model|resource name)\b/i.test(message)) {
    return { kind: 'setup', advice: 'Check the project, the location and the model.' };
  }
  return undefined;
}
