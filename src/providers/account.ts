import { shortHash } from '../core/hash.ts';
import type { Provider } from './provider.ts';

const HASHED = 'hash:';

/** The name under which the store keeps a provider's quota. It holds no key. */
export function accountId({ name, model, account }: Provider): string {
  if (account?.startsWith(HASHED)) return account.slice(HASHED.length);
  return shortHash(JSON.stringify([name, model, account]));
}

/** An `account` that is safe to show, and has the same `accountId`. */
export function hideAccount(provider: Provider): string {
  return HASHED + accountId(provider);
}
