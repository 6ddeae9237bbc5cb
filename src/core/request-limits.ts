/** What one request may hold. `Infinity` means no limit. */
export interface Limits {
  /** The sum of the sizes, times the number of languages. */
  readonly maxCharacters: number;
  readonly maxTexts: number;
  readonly maxLanguages?: number;
  /** The sum of the items' bytes. */
  readonly maxBytes?: number;
}
