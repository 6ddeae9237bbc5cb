import { sum } from '../../core/collections.ts';
import type { Provider, ProviderRequest, Usage } from '../provider.ts';
import { ProviderError } from '../provider-error.ts';

/** A provider's `send`, whose error for a 200 with an unusable body says what the request was billed. */
export function billingUnusableReplies(provider: Provider): Provider['send'] {
  return (request, signal) =>
    provider.send(request, signal).catch((error: unknown) => {
      if (!(error instanceof ProviderError) || error.details.status !== 200 || error.details.usage) throw error;
      const details = { ...error.details, usage: expectedUsage(provider, request) };
      throw new ProviderError(error.kind, error.diagnostic.message, details);
    });
}

function expectedUsage(provider: Provider, request: ProviderRequest): Usage {
  if (provider.estimate) return provider.estimate(request);
  const size = sum(request.texts, (text) => provider.measure(text, request.markup).size);
  return { characters: size * request.targets.length };
}
