import type { Status } from '../status.ts';
import type { Usage, Workbench } from '../workbench.ts';

export interface ErrandContext extends Omit<Workbench, 'close'> {
  readonly signal: AbortSignal;
}

/** A function that a `Thread` can run. Its input and its result must survive `structuredClone`. */
export interface Errand<Input, Result> {
  readonly module: string;
  readonly name: string;
  run(input: Input, context: ErrandContext): Promise<Result>;
}

/** `module` is the caller's `import.meta.url`, which must export the errand as `name`. */
export function errand<Input, Result>(
  module: string,
  name: string,
  run: (input: Input, context: ErrandContext) => Promise<Result>,
): Errand<Input, Result> {
  return { module, name, run };
}

export type ToThread =
  | {
      readonly kind: 'run';
      readonly id: number;
      readonly module: string;
      readonly name: string;
      readonly input: unknown;
    }
  | { readonly kind: 'abort'; readonly id: number; readonly status: Status }
  | { readonly kind: 'close' };

export type FromThread =
  | { readonly kind: 'done'; readonly id: number; readonly result: unknown }
  | { readonly kind: 'failed'; readonly id: number; readonly status: Status }
  | { readonly kind: 'usage'; readonly usage: Usage };
