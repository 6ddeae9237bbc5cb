import { accessSync, constants, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { cachedDataVersionTag, setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** Compiles a file's code, or takes the bytecode that an earlier run left beside it. */
export function compile(code: string, filename: string): Script {
  // The tag stands for V8's version, its flags and the processor.
  const cache = join(dirname(filename), 'cache', `${basename(filename)}.${cachedDataVersionTag()}`);
  const cachedData = ifPossible(() => readFileSync(cache));
  if (cachedData) return new Script(code, { filename, cachedData });
  return ifPossible(() => compileInto(cache, code, filename)) ?? new Script(code, { filename });
}

function compileInto(cache: string, code: string, filename: string): Script {
  mkdirSync(dirname(cache), { recursive: true });
  accessSync(dirname(cache), constants.W_OK);
  // Otherwise V8 leaves each function until its first call, and the cache would hold none.
  setFlagsFromString('--no-lazy');
  const script = new Script(code, { filename });
  setFlagsFromString('--lazy');
  // V8 trusts a cache's bytes, so one must never be seen half written.
  const draft = `${cache}.${process.pid}`;
  writeFileSync(draft, script.createCachedData(), { flag: 'wx', flush: true });
  renameSync(draft, cache);
  return script;
}

/** The cache only saves time: a read-only installation does without. */
function ifPossible<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
