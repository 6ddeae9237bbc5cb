import { statSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import pLimit from 'p-limit';
import { isBucketUri } from '../../buckets/uri.ts';
import { UsageError } from '../../core/errors.ts';
import { isKnownLanguage } from '../../core/language.ts';
import { realPathOf } from '../../files/real-path.ts';
import type { Found } from './inputs.ts';

const LOOKUPS_AT_ONCE = 16;

const VARIABLE = /\{(\w+)\}/g;

const VARIABLES: Readonly<Record<string, (path: string, language: string) => string>> = {
  lang: (_, language) => language,
  lang_: (_, language) => language.replaceAll('-', '_'),
  android: (_, language) => androidQualifier(language),
  path: (path) => path,
  dir: (path) => posix.dirname(path),
  name: (path) => posix.parse(path).name,
  ext: (path) => posix.extname(path).slice(1),
};

/** `es`, `pt-rBR`, or `b+zh+Hant` where there is more to say. */
function androidQualifier(language: string): string {
  if (/^[a-z]{2}(?:-[A-Z]{2})?$/.test(language)) return language.replace('-', '-r');
  return `b+${language.replaceAll('-', '+')}`;
}

/** What `-o` says, which gives a path for each input and language. */
export class OutputPattern {
  readonly #pattern: string;

  constructor(typed: string, languages: number) {
    for (const [variable, name = ''] of typed.matchAll(VARIABLE)) {
      if (Object.hasOwn(VARIABLES, name)) continue;
      const known = Object.keys(VARIABLES).map((other) => `{${other}}`);
      throw new UsageError(`The output ${typed} holds ${variable}. Use one of: ${known.join(', ')}.`);
    }
    const isFolder = typed.endsWith('/') || isDirectory(typed) || /^\w+:\/\/[^/]+$/.test(typed);
    const byLanguage = languages > 1 && !/\{(?:lang_?|android)\}/.test(typed) ? '{lang}/' : '';
    this.#pattern = isFolder ? `${typed.replace(/\/$/, '')}/${byLanguage}{path}` : typed;
  }

  pathOf(path: string, language: string): string {
    const filled = this.#pattern.replace(VARIABLE, (_, name: string) => VARIABLES[name]?.(path, language) ?? '');
    return filled.replace(/\/\.(?=\/)/g, '');
  }

  /** Leaves out what an earlier run wrote into the folder that is being translated. */
  withoutEarlierOutputs(found: readonly Found[]): Found[] {
    if (!/\{(?:path|name)\}/.test(this.#pattern)) return [...found];
    const listed = found.filter(({ isListed }) => isListed);
    const languages = new Set(listed.flatMap(({ path }) => path.split(/[/.]/)).filter(isKnownLanguage));
    const outputs = new Set<string>();
    for (const { input, path } of listed) {
      const paths = Array.from(languages, (language) => absolute(this.pathOf(path, language)));
      if (absolute(this.pathOf(path, 'a')) === absolute(this.pathOf(path, 'b'))) continue;
      for (const output of paths) if (output !== absolute(input.name)) outputs.add(output);
    }
    return found.filter(({ input, isListed }) => !isListed || !outputs.has(absolute(input.name)));
  }
}

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function absolute(path: string): string {
  return isBucketUri(path) ? path.replace(/^\w+/, (scheme) => scheme.toLowerCase()) : resolve(path);
}

/** One name for each file, whatever links lead to it. */
export async function identityOf(path: string): Promise<string> {
  if (isBucketUri(path)) return absolute(path);
  const real = await realPathOf(resolve(path)).catch(() => ({ path: resolve(path) }));
  // Their disks usually ignore case.
  return process.platform === 'linux' ? real.path : real.path.toLowerCase();
}

export interface Claim {
  readonly path: string;
  /** What would be written there, for the message. */
  readonly by: string;
}

export async function refuseCollisions(inputs: readonly string[], claims: readonly Claim[]): Promise<void> {
  const limit = pLimit(LOOKUPS_AT_ONCE);
  const read = new Set(await limit.map(inputs, identityOf));
  const files = claims.filter(({ path }) => path !== '/dev/null');
  const identified = await limit.map(files, async (claim) => ({ claim, identity: await identityOf(claim.path) }));
  const written = new Map<string, Claim>();
  for (const { claim, identity } of identified) {
    if (read.has(identity)) {
      throw new UsageError(`${claim.path} is an input, and ${claim.by} would overwrite it. Choose another path.`);
    }
    const earlier = written.get(identity);
    if (earlier) {
      throw new UsageError(
        `${earlier.by} and ${claim.by} would both be written to ${claim.path}. Put {lang} and {path} in the output's path.`,
      );
    }
    written.set(identity, claim);
  }
}
