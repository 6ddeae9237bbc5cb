import { cached } from '../../core/collections.ts';
import { explainAt } from '../../core/diagnostics.ts';
import { diagnosticOf, InputError, messageOf, WordferryError } from '../../core/errors.ts';
import type { Failure, Report, Reuse, Totals, Warning } from '../report.ts';
import type { Outcome } from '../resolve/route.ts';

const MOST_WARNINGS = 10_000;

/** What one job has to tell, gathered as it runs. */
export class Tally {
  readonly totals: Totals = {
    ...{ files: 0, segments: 0, translated: 0, failed: 0, reused: 0 },
    ...{ characters: 0, translatedCharacters: 0, failedCharacters: 0, reusedCharacters: 0 },
  };
  readonly failures: Failure[] = [];
  readonly outputs: Report['outputs'][number][] = [];
  readonly detected = new Map<string, string>();
  /** Why each file that failed as a whole did. */
  readonly errors: unknown[] = [];
  readonly #reuse = new Map<string, Reuse>();
  readonly #warnings: Warning[] = [];
  readonly #said = new Set<string>();
  #unlisted = 0;

  get warnings(): Warning[] {
    const rest = { message: `${this.#unlisted} more warnings are not listed.` };
    return this.#unlisted > 0 ? [...this.#warnings, rest] : this.#warnings;
  }

  get reuse(): Reuse[] {
    return [...this.#reuse.values()];
  }

  asked(characters: number, languages: number): void {
    this.totals.segments += languages;
    this.totals.characters += characters * languages;
  }

  /** A `sign` of -1 takes it back. */
  settled(
    { answer, origin, provider = origin }: Outcome,
    language: string,
    characters: number,
    sign: 1 | -1 = 1,
  ): void {
    const { totals } = this;
    if (!answer) {
      totals.failed += sign;
      totals.failedCharacters += sign * characters;
      return;
    }
    totals.translated += sign;
    totals.translatedCharacters += sign * characters;
    if (origin === 'provider') return;
    totals.reused += sign;
    totals.reusedCharacters += sign * characters;
    if (!provider) return;
    cached(this.#reuse, `${language} ${provider}`, () => ({ language, provider, characters: 0 })).characters +=
      sign * characters;
  }

  warn(warning: Warning): void {
    if (this.#warnings.length < MOST_WARNINGS) this.#warnings.push(warning);
    else this.#unlisted++;
  }

  /** Something about the whole job, said once. */
  note(message: string): void {
    if (!this.#said.has(message)) this.#warnings.push({ message });
    this.#said.add(message);
  }

  failFile(where: Omit<Failure, 'reason'>, error: unknown): void {
    this.errors.push(error);
    const { code, hint } = diagnosticOf(error);
    this.failures.push({ ...where, code, reason: reasonOf(where.file, error), hint });
  }
}

function reasonOf(file: string, error: unknown): string {
  if (error instanceof InputError && error.place.file === file) {
    const { line, column } = error.place;
    return line
      ? `line ${line}${column ? `, column ${column}` : ''}: ${error.diagnostic.message}`
      : error.diagnostic.message;
  }
  if (error instanceof WordferryError) return explainAt({ ...error.diagnostic, hint: undefined });
  return `it could not be processed (${messageOf(error)}). If the file opens elsewhere, this is a bug in Wordferry.`;
}
