import { cached } from '../../core/collections.ts';
import type { Sender } from '../../dispatch/sender.ts';
import type { PrepareOptions, Provider } from '../../providers/provider.ts';

/** A sender that lets its provider fetch what a direction needs before that direction's first request. */
export function preparing(provider: Provider, send: Sender, options: PrepareOptions): Sender {
  if (!provider.prepare) return send;
  const prepared = new Map<string, Promise<void> | undefined>();
  return async (request, load) => {
    const { source, targets } = request;
    for (const target of targets) {
      if (source) await cached(prepared, `${source} ${target}`, () => provider.prepare?.(source, target, options));
    }
    return send(request, load);
  };
}
