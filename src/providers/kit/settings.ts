import { UsageError } from '../../core/errors.ts';
import { isJsonObject, type JsonObject } from '../../core/json.ts';
import type { Environment, Formality, ProviderSettings } from '../provider.ts';

/** Reads one provider's settings: the first of some environment variables, else its section of the config file. */
export class Settings {
  readonly #provider: string;
  readonly #section: ProviderSettings;
  readonly #env: Environment;

  constructor(provider: string, section: ProviderSettings, env: Environment) {
    this.#provider = provider;
    this.#section = section;
    this.#env = env;
  }

  text(name: string, ...variables: string[]): string | undefined {
    const value = this.#value(name, variables);
    if (value === undefined) return undefined;
    if (typeof value === 'string' || typeof value === 'number') return String(value).trim() || undefined;
    throw this.#mistake(name, variables, 'must be text');
  }

  number(name: string): number | undefined {
    const typed = this.#value(name, []);
    const value = typeof typed === 'string' && typed.trim() ? Number(typed) : typed;
    if (value === undefined || (typeof value === 'number' && value >= 0)) return value;
    throw this.#mistake(name, [], 'must be a number, zero or more');
  }

  flag(name: string): boolean | undefined {
    const value = this.#value(name, []);
    if (value === undefined || typeof value === 'boolean') return value;
    throw this.#mistake(name, [], 'must be true or false');
  }

  mapping(name: string): JsonObject | undefined {
    const value = this.#value(name, []);
    if (value === undefined || isJsonObject(value)) return value;
    throw this.#mistake(name, [], 'must be a mapping of names to values');
  }

  list(name: string): string[] {
    const value = this.#value(name, []) ?? [];
    if (typeof value === 'string') return value.split(/[\s,]+/).filter(Boolean);
    if (Array.isArray(value) && value.every((entry) => typeof entry === 'string')) return value;
    throw this.#mistake(name, [], 'must be a list of text');
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[], ...variables: string[]): Choice | undefined {
    const typed = this.text(name, ...variables);
    const choice = choices.find((candidate) => candidate.toLowerCase() === typed?.toLowerCase());
    if (choice || typed === undefined) return choice;
    throw this.#mistake(name, variables, `is "${typed}". Use one of: ${choices.join(', ')}`);
  }

  /** The user's limits for one request. */
  limits(): ProviderSettings['limits'] {
    return this.#section.limits;
  }

  formality(): Formality | undefined {
    return this.choice('formality', ['formal', 'informal']);
  }

  /** A base URL without its last slash. */
  endpoint(...variables: string[]): string | undefined {
    const typed = this.text('endpoint', ...variables);
    if (typed === undefined) return undefined;
    const url = URL.canParse(typed) ? new URL(typed) : undefined;
    if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password && !url.search) {
      return url.origin + url.pathname.replace(/\/+$/, '');
    }
    // The value is not shown, since it may hold a key.
    throw this.#mistake('endpoint', variables, 'must be a URL like https://host/path, with no password or query');
  }

  /** What to tell a user who has not given a setting. */
  missing(name: string, variable: string): string {
    return `The ${this.#provider} provider has no ${name}. Set ${variable}, or providers.${this.#provider}.${name} in wordferry.yaml.`;
  }

  #variableIn(variables: readonly string[]): string | undefined {
    return variables.find((variable) => this.#env[variable]?.trim());
  }

  #value(name: string, variables: readonly string[]): unknown {
    const variable = this.#variableIn(variables);
    return (variable ? this.#env[variable] : this.#section[name]) ?? undefined;
  }

  #mistake(name: string, variables: readonly string[], complaint: string): UsageError {
    return new UsageError(`${this.#variableIn(variables) ?? `providers.${this.#provider}.${name}`} ${complaint}.`);
  }
}
