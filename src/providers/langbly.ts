import { diagnoseTranslation } from './google/errors.ts';
import { GOOGLE_LANGUAGES } from './google/languages.ts';
import { limitInHeader, sendV2 } from './google/v2-route.ts';
import { HttpClient } from './kit/http/client.ts';
import type { Service } from './kit/http/faults.ts';
import { LanguageTable } from './kit/language-table.ts';
import { HTML } from './kit/markup/dialect.ts';
import { writeText } from './kit/markup/write.ts';
import { clip } from './kit/measure.ts';
import { Settings } from './kit/settings.ts';
import { listTerms } from './kit/terms.ts';
import type { ProviderFactory } from './provider.ts';

const LONGEST_CONTEXT = 500;
const MOST_TERMS = 200;

/** The longest deadline that the service grants. It can also wait 12 s for a permit. */
const DEADLINE_MS = 120_000;

export const langbly: ProviderFactory = (section, env) => {
  const settings = new Settings('langbly', section, env);
  const key = settings.text('key', 'LANGBLY_API_KEY');
  const formality = settings.formality();
  const languages = new LanguageTable(GOOGLE_LANGUAGES, settings.list('languages'));
  const service: Service = {
    title: 'Langbly',
    endpoint: settings.endpoint('LANGBLY_BASE_URL') ?? 'https://api.langbly.com',
    secrets: [key],
    signInAdvice: 'Check the key in LANGBLY_API_KEY.',
    diagnose: diagnoseTranslation,
    limitsIn: limitInHeader,
  };
  const http = new HttpClient(service, env);
  const headers = { 'x-api-key': key, 'x-timeout-ms': String(DEADLINE_MS) };

  return {
    name: 'langbly',
    variant: formality,
    account: key,
    // The smallest plan's limit. Every reply tells the user's own.
    limits: { maxCharacters: 10_000, maxTexts: 50, maxLanguages: 1 },
    price: 4,
    detectsSource: true,
    reads: 'context',
    follows: ['formality'],
    languages: () => languages.tags(),
    supports: (source, target) => languages.translates(source, target),
    caveats: ({ target }) => languages.caveats(target, service.title),
    holdsTerms: () => true,
    // Its documents do not say what a character is, so this is the larger count.
    measure: ({ content }, markup) => ({ size: writeText(content, markup, HTML).length }),
    timeoutMs: () => DEADLINE_MS + 30_000,
    problem: () => (key ? undefined : settings.missing('key', 'LANGBLY_API_KEY')),
    close: () => http.close(),

    send(request, signal) {
      // A term that does not fit is found missing from the answer, and then sent as a code.
      const terms = listTerms(request.texts.flatMap(({ content }) => content)).slice(0, MOST_TERMS);
      const context = clip(request.context, LONGEST_CONTEXT);
      const fields = {
        formality: request.formality ?? formality,
        context,
        glossary: terms.length > 0 ? terms : undefined,
      };
      return sendV2(http, request, { headers, code: (tag) => languages.code(tag), fields }, signal);
    },
  };
};
