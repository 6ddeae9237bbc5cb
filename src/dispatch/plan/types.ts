export type { Limits } from '../../core/request-limits.ts';

/** A text to be translated into some languages. */
export interface PlanItem {
  /** In the provider's own unit, for one language. */
  readonly size: number;
  readonly languages: readonly string[];
  /** What it adds to a request's body, once, however many languages the request has. */
  readonly bytes?: number;
}

export interface PlannedRequest {
  /** Indexes into the items, ascending. */
  readonly items: number[];
  readonly languages: string[];
}

export interface Plan {
  readonly requests: PlannedRequest[];
  /** No plan can have fewer requests. */
  readonly lowerBound: number;
}
