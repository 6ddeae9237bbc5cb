import { HttpClient } from '../kit/http/client.ts';
import type { Service } from '../kit/http/faults.ts';
import { LanguageTable } from '../kit/language-table.ts';
import { HTML } from '../kit/markup/dialect.ts';
import { writeText } from '../kit/markup/write.ts';
import { measureCodePointsAndBytes } from '../kit/measure.ts';
import { Settings } from '../kit/settings.ts';
import type { ProviderFactory } from '../provider.ts';
import { diagnoseTranslation } from './errors.ts';
import { generalModel } from './general-model.ts';
import { googleLanguagesOf } from './languages.ts';
import { sendV2 } from './v2-route.ts';

/** 100,000 bytes, less room for the other fields. */
const MAX_BYTES = 99_800;

export const googleV2: ProviderFactory = (section, env) => {
  const settings = new Settings('google-v2', section, env);
  const key = settings.text('key', 'GOOGLE_TRANSLATE_API_KEY', 'GOOGLE_API_KEY');
  const model = settings.text('model');
  const isGeneral = model === undefined || /(^|\/)(nmt|base)$/.test(model);
  const languages = new LanguageTable(googleLanguagesOf(model), settings.list('languages'));
  const service: Service = {
    title: 'Google Cloud Translation',
    endpoint: settings.endpoint('GOOGLE_TRANSLATE_ENDPOINT') ?? 'https://translation.googleapis.com',
    secrets: [key],
    signInAdvice: 'Check the key in GOOGLE_TRANSLATE_API_KEY, and that its project has the API and billing enabled.',
    diagnose: diagnoseTranslation,
  };
  const http = new HttpClient(service, env);
  const call = { headers: { 'x-goog-api-key': key }, code: (tag: string) => languages.code(tag), fields: { model } };

  return {
    ...generalModel(languages),
    ...(!isGeneral && { quotas: undefined, price: undefined }),
    name: 'google-v2',
    model: isGeneral ? undefined : model,
    account: key,
    limits: { maxCharacters: MAX_BYTES, maxTexts: 128, maxLanguages: 1, maxBytes: MAX_BYTES },
    measure: ({ content }, markup) => measureCodePointsAndBytes(writeText(content, markup, HTML)),
    problem: () => (key ? undefined : settings.missing('key', 'GOOGLE_TRANSLATE_API_KEY')),
    send: (request, signal) => sendV2(http, request, call, signal),
    close: () => http.close(),
  };
};
