import { cached } from '../../core/collections.ts';
import { explainAt } from '../../core/diagnostics.ts';
import { diagnosticOf, WordferryError } from '../../core/errors.ts';
import type { Failure, Report, Reuse, Totals, Warning } from '../report.ts';
import type { Unit } from '../unit.ts';

const MOST_WARNINGS = 10_000;

export function noTotals(): Totals {
  return {
    files: 0,
    segments: 0,
    translated: 0,
    failed: 0,
    reused: 0,
    characters: 0,
    translatedCharacters: 0,
    failedCharacters: 0,
    reusedCharacters: 0,
  };
}

/** Gathers a job's report as it runs. */
export class ReportBuilder {
  readonly totals = noTotals();
  readonly failures: Failure[] = [];
  /** Source languages that were detected, by file. */
  readonly detected = new Map<string, string>();
  readonly #outputs: Report['outputs'][number][] = [];
  readonly #reuse = new Map<string, Reuse>();
  readonly #warnings: Warning[] = [];
  readonly #said = new Set<string>();
  #unlistedWarnings = 0;
  #hasDelivered = false;

  countAsked(characters: number, languages: number): void {
    this.totals.segments += languages;
    this.totals.characters += characters * languages;
  }

  /** A `sign` of -1 takes it back. */
  countFinished({ text, route, target, origin, provider = origin }: Unit, sign: 1 | -1 = 1): void {
    const { totals } = this;
    const characters = sign * text.characters;
    if (!target) {
      totals.failed += sign;
      totals.failedCharacters += characters;
      return;
    }
    totals.translated += sign;
    totals.translatedCharacters += characters;
    if (origin === 'provider') return;
    totals.reused += sign;
    totals.reusedCharacters += characters;
    if (!provider) return;
    const language = route.target;
    cached(this.#reuse, `${language} ${provider}`, () => ({ language, provider, characters: 0 })).characters +=
      characters;
  }

  /** A source was delivered in one language. Only a file has an output to list. */
  countDelivered(output: Report['outputs'][number] | undefined): void {
    this.#hasDelivered = true;
    if (output) this.#outputs.push(output);
  }

  warn(warning: Warning): void {
    if (this.#warnings.length < MOST_WARNINGS) this.#warnings.push(warning);
    else this.#unlistedWarnings++;
  }

  /** For something about the whole job. */
  warnOnce(warning: Warning): void {
    if (!this.#said.has(warning.message)) this.#warnings.push(warning);
    this.#said.add(warning.message);
  }

  build(rest: Pick<Report, 'stoppedBy' | 'seconds' | 'spent' | 'providers' | 'glossary'>): Report {
    const { stoppedBy, seconds, spent, providers, glossary } = rest;
    const { totals, failures } = this;
    const unlisted = { code: 'more-warnings', message: `${this.#unlistedWarnings} more warnings are not listed.` };
    const shortfall = this.#hasDelivered ? 'partial' : 'failed';
    return {
      status: stoppedBy ? 'failed' : failures.length > 0 ? shortfall : 'done',
      error: stoppedBy && explainAt(stoppedBy),
      stoppedBy,
      seconds,
      totals,
      spent,
      providers,
      reuse: [...this.#reuse.values()],
      detected: Object.fromEntries(this.detected),
      outputs: this.#outputs,
      glossary,
      warnings: this.#unlistedWarnings > 0 ? [...this.#warnings, unlisted] : this.#warnings,
      failures,
    };
  }
}

/** An error as the failure of a whole file. */
export function failureOf(where: Pick<Failure, 'file' | 'id' | 'language'>, error: unknown): Failure {
  const { code, message, place, hint } = diagnosticOf(error);
  if (!(error instanceof WordferryError)) {
    const reason = `it could not be processed (${message}). If the file opens elsewhere, this is a bug in Wordferry.`;
    return { ...where, code, reason };
  }
  const line = place?.line ? `line ${place.line}${place.column ? `, column ${place.column}` : ''}: ` : '';
  const reason = place?.file === where.file ? line + message : explainAt({ message, place });
  return { ...where, code, reason, ...(hint && { hint }) };
}
