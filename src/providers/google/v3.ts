import { listAt, valueAt } from '../../core/json.ts';
import { HttpClient } from '../kit/http/client.ts';
import type { Service } from '../kit/http/faults.ts';
import { LanguageTable } from '../kit/language-table.ts';
import { HTML } from '../kit/markup/dialect.ts';
import { writeText } from '../kit/markup/write.ts';
import { countCodePoints } from '../kit/measure.ts';
import { onlyTarget, readAnswers } from '../kit/one-language.ts';
import { Settings } from '../kit/settings.ts';
import type { ProviderFactory } from '../provider.ts';
import { diagnoseTranslation } from './errors.ts';
import { generalModel } from './general-model.ts';
import { googleLanguagesOf } from './languages.ts';
import { GoogleSignIn, SIGN_IN_ADVICE } from './sign-in.ts';

export const googleV3: ProviderFactory = (section, env) => {
  const settings = new Settings('google-v3', section, env);
  const keyFile = settings.text('keyFile', 'GOOGLE_APPLICATION_CREDENTIALS');
  const project = settings.text('project', 'GOOGLE_CLOUD_PROJECT', 'GCLOUD_PROJECT');
  const model = settings.text('model');
  const isGeneral = model === undefined || model.endsWith('general/nmt');
  // Only the general model is served at `global`.
  const region = settings.text('region') ?? (isGeneral ? 'global' : 'us-central1');
  const languages = new LanguageTable(googleLanguagesOf(model), settings.list('languages'));
  const service: Service = {
    title: 'Google Cloud Translation',
    endpoint: settings.endpoint('GOOGLE_TRANSLATE_ENDPOINT') ?? 'https://translation.googleapis.com',
    secrets: [],
    signInAdvice: SIGN_IN_ADVICE,
    diagnose: diagnoseTranslation,
  };
  const http = new HttpClient(service, env);
  const signIn = new GoogleSignIn({ keyFile, project });

  return {
    ...generalModel(languages),
    ...(!isGeneral && { quotas: undefined, price: undefined }),
    name: 'google-v3',
    model,
    account: project ?? keyFile,
    limits: { maxCharacters: 30_000, maxTexts: 1024, maxLanguages: 1 },
    measure: ({ content }, markup) => ({ size: countCodePoints(writeText(content, markup, HTML)) }),
    problem: () => signIn.problem(),
    close: () => http.close(),

    async send(request, signal) {
      const { source, texts, markup } = request;
      const { project, headers } = await signIn.authorize(signal);
      const parent = `projects/${project}/locations/${region}`;
      const body = {
        contents: texts.map(({ content }) => writeText(content, markup, HTML)),
        sourceLanguageCode: source && languages.code(source),
        targetLanguageCode: languages.code(onlyTarget(request, service)),
        mimeType: markup ? 'text/html' : 'text/plain',
        model: model && (model.startsWith('projects/') ? model : `${parent}/models/${model}`),
      };
      const { json } = await http.json({ path: `/v3/${parent}:translateText`, headers, body }, signal);
      const answers = listAt(json, 'translations').map((answer) => valueAt(answer, 'translatedText'));
      return { translations: readAnswers(answers, request, service) };
    },
  };
};
