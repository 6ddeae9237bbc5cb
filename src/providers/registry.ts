import { UsageError } from '../core/errors.ts';
import { hideAccount } from './account.ts';
import { billingUnusableReplies } from './kit/billing.ts';
import type { Environment, Provider, ProviderFactory, ProviderSettings } from './provider.ts';

const FACTORIES = new Map<string, () => Promise<ProviderFactory>>([
  ['amazon', async () => (await import('./amazon.ts')).amazon],
  ['apertium', async () => (await import('./apertium/provider.ts')).apertium],
  ['local', async () => (await import('./local/provider.ts')).local],
  ['azure', async () => (await import('./azure.ts')).azure],
  ['google-v2', async () => (await import('./google/v2.ts')).googleV2],
  ['google-v3', async () => (await import('./google/v3.ts')).googleV3],
  ['deepl', async () => (await import('./deepl.ts')).deepl],
  ['langbly', async () => (await import('./langbly.ts')).langbly],
  ['libretranslate', async () => (await import('./libretranslate.ts')).libretranslate],
  ['wordferry', async () => (await import('./wordferry.ts')).wordferry],
  ['openai', async () => (await import('./models/openai/provider.ts')).openai],
  ['anthropic', async () => (await import('./models/anthropic/provider.ts')).anthropic],
  ['gemini', async () => (await import('./models/gemini/provider.ts')).gemini],
  ['ollama', async () => (await import('./models/ollama.ts')).ollama],
  ['pseudo', async () => (await import('./pseudo.ts')).pseudo],
]);

export const PROVIDER_NAMES: readonly string[] = [...FACTORIES.keys()];

export async function createProvider(name: string, settings: ProviderSettings, env: Environment): Promise<Provider> {
  const load = FACTORIES.get(name.toLowerCase());
  if (!load) throw new UsageError(`There is no provider "${name}". Use one of: ${PROVIDER_NAMES.join(', ')}.`);
  const provider = (await load())(settings, env);
  return {
    ...provider,
    account: hideAccount(provider),
    price: settings.price ?? provider.price,
    limits: { ...provider.limits, ...settings.limits },
    send: billingUnusableReplies(provider),
  };
}
