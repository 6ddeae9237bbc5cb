// Every provider that speaks to a service, with its double.
import { onTestFinished } from 'vitest';
import { createProvider } from '../../../src/providers/registry.ts';
import { startAmazon } from './amazon.ts';
import { startAzure } from './azure.ts';
import { startDeepl } from './deepl.ts';
import type { Double } from './double.ts';
import { startGoogleV2, startGoogleV3 } from './google.ts';
import { type LangblyOptions, startLangbly } from './langbly.ts';
import { type LibreTranslateOptions, startLibreTranslate } from './libretranslate.ts';
import { startAnthropic } from './models/anthropic.ts';
import { startGemini } from './models/gemini.ts';
import type { ModelOptions } from './models/model.ts';
import { OLLAMA_MODEL, startOllama } from './models/ollama.ts';
import { startOpenai } from './models/openai.ts';
import { startWordferry } from './wordferry.ts';

const MODELS = { openai: startOpenai, anthropic: startAnthropic, gemini: startGemini, ollama: startOllama };

const DOUBLES = {
  amazon: startAmazon,
  azure: startAzure,
  'google-v2': startGoogleV2,
  'google-v3': startGoogleV3,
  deepl: startDeepl,
  langbly: startLangbly,
  libretranslate: startLibreTranslate,
  wordferry: startWordferry,
  ...MODELS,
};

export const SERVICE_NAMES = Object.keys(DOUBLES);
export const MODEL_NAMES = Object.keys(MODELS);

/** The settings that have neither a default nor a variable. */
export const REQUIRED_SETTINGS = { ollama: { model: OLLAMA_MODEL } };

type ServiceOptions = LangblyOptions & LibreTranslateOptions & ModelOptions;

/** A provider's double, which closes when the running test ends. */
export async function startService(name: string, options?: ServiceOptions): Promise<Double> {
  const double = await DOUBLES[name](options);
  onTestFinished(double.close);
  return double;
}

/** One attempt at one word. It gives the reply, or the error. */
export async function sendHello(name: string, options: ServiceOptions, changeEnv = (env) => env, settings = {}) {
  const { env } = await startService(name, options);
  const provider = await createProvider(name, { ...REQUIRED_SETTINGS[name], ...settings }, changeEnv(env));
  onTestFinished(() => provider.close());
  const request = { source: 'en', targets: ['ru'], texts: [{ content: ['Hello'] }], markup: false };
  return provider.send(request, new AbortController().signal).catch((error) => error);
}
