// Wordferry's own v2 route, for the faults that a real server cannot be ordered to have.
import { type Call, type Double, type DoubleOptions, KEY, startDouble } from './double.ts';
import { acceptV2, googleError, invalid } from './google.ts';

const relayed = (status: number, message: string) => googleError(status, `Text 1 of 1 was not translated: ${message}`);

const FAULTS = {
  throttled: relayed(429, "The provider's quota is used up for now. Try again in 1 s."),
  exhausted: relayed(429, 'DeepL answered 456: Quota exceeded.'),
  unavailable: googleError(503, 'The server is at its capacity. Try again in a moment.'),
  'too-large': invalid('The text is too long: 2,000 characters, and the limit is 1,000.'),
  refused: relayed(400, 'The language model declined to translate this text.'),
  language: invalid('There is no translation into Russian (ru) with apertium. See the supported languages.'),
};

export function startWordferry(options?: DoubleOptions): Promise<Double> {
  const env = (url: string) => ({
    WORDFERRY_PROVIDER: 'wordferry',
    WORDFERRY_SERVER_KEY: KEY,
    WORDFERRY_SERVER_URL: url,
  });
  const accept = (call: Call) =>
    call.headers['x-goog-api-key'] === KEY ? acceptV2(call) : googleError(401, 'The key is not valid, or was revoked.');
  return startDouble({ env, accept, faults: FAULTS }, options);
}
