import { GOOGLE_LANGUAGES } from '../google/languages.ts';
import { HttpClient } from '../kit/http/client.ts';
import { LanguageTable } from '../kit/language-table.ts';
import { countJsonBytes } from '../kit/measure.ts';
import type { Settings } from '../kit/settings.ts';
import type { Environment, Provider } from '../provider.ts';
import { HALF_PRICE, modelBatchApi } from './batch-api.ts';
import { Chat, shapingFields } from './chat.ts';
import { writeEntry } from './entries.ts';
import { LanguageModel, sizeOf } from './language-model.ts';
import type { ModelApi, TokenPrices } from './model-api.ts';
import { TokenBudget } from './token-budget.ts';

/** On a flex tier, a request can wait this long for spare capacity. */
const FLEX_WAIT_MS = 900_000;

function pricesOf(api: ModelApi, settings: Settings): TokenPrices | undefined {
  const input = settings.number('inputPrice') ?? api.prices?.[0];
  const output = settings.number('outputPrice') ?? api.prices?.[1];
  return input === undefined || output === undefined ? undefined : [input, output];
}

/** A language model as a provider. Its unit of size is the token of output. */
export function modelProvider(api: ModelApi, settings: Settings, env: Environment): Provider {
  const { service } = api;
  const formality = settings.formality();
  const fields = settings.mapping('options');
  const flex = settings.choice('tier', api.hasFlexTier ? ['standard', 'flex'] : ['standard']) === 'flex';
  const priceFactor = flex ? HALF_PRICE : 1;
  const contextTokens = settings.number('contextTokens') || api.contextTokens;

  const http = new HttpClient(service, env);
  const budget = new TokenBudget(contextTokens, settings.number('maxOutputTokens') || undefined, settings.limits());
  const chat = new Chat(api, http, budget, { structured: settings.flag('structured'), flex, fields });
  const model = new LanguageModel({ api, chat, budget, prices: pricesOf(api, settings), formality });

  function timeoutMs(size: number): number {
    const isSelfHosted = api.contextTokens !== undefined || budget.hasSmallContext;
    const usual = isSelfHosted ? 180_000 + size * 500 : 90_000 + size * 60;
    const reasoning = budget.extraAllowance * (isSelfHosted ? 100 : 20);
    return usual + reasoning + (flex ? FLEX_WAIT_MS : 0);
  }

  return {
    name: api.name,
    model: api.model,
    // Two servers can give one name to different models.
    variant: JSON.stringify([service.endpoint, formality, shapingFields(fields)]),
    formerly: {
      model: api.formerModel ?? api.model,
      variant: fields ? JSON.stringify([formality, fields]) : formality,
    },
    // Rate limits are counted for each model.
    account: [service.endpoint, ...service.secrets, api.model].join(' '),
    limits: model.limits,
    concurrency: contextTokens === undefined ? 4 : 1,
    detectsSource: true,
    reads: 'hints',
    follows: ['style', 'formality'],
    batchApi: api.batchProtocol && modelBatchApi(api.batchProtocol(http), model, chat, service),
    languages: () => new LanguageTable(GOOGLE_LANGUAGES).tags(),
    supports: () => true,
    holdsTerms: () => true,
    measure: (text, markup) => ({ size: sizeOf(text, markup), bytes: countJsonBytes(writeEntry(text, markup)) }),
    estimate: (request) => model.usageOf(request, model.listPrompt(request), priceFactor),
    maxUsage: (request) => model.maxUsage(request, priceFactor),
    timeoutMs,
    problem: () => api.problem,
    send: (request, signal) => model.translate(request, priceFactor, signal),
    close: () => http.close(),
  };
}
