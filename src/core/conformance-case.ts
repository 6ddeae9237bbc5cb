/** One rule of a conformance suite. Any test runner can take it: `test(name, run)`. */
export interface ConformanceCase {
  readonly name: string;
  /** Rejects, usually with an `AssertionError` of `node:assert`, if the rule is broken. */
  run(): Promise<void>;
}
