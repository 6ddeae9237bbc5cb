import { openDefaultStore } from '../store/default-store.ts';
import type { Store } from '../store/store.ts';

export async function withStore<Result>(use: (store: Store) => Promise<Result>): Promise<Result> {
  const store = await openDefaultStore();
  return use(store).finally(() => store.close());
}
