import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { compile } from './code-cache.ts';

const PARAMETERS = 'exports, require, bundleFolder, importPackage';

/**
 * A `require` for the chunks of the bundled command, which lie in `folder`. Node.js 20 compiles each module anew on
 * every start, and for a short job that takes longer than the job.
 */
export function bundleLoader(folder: URL): (specifier: string) => unknown {
  const requirePackage = createRequire(folder);
  const chunks = new Map<string, object>();

  return function load(specifier) {
    if (!specifier.startsWith('./')) return requirePackage(specifier);
    const loaded = chunks.get(specifier);
    if (loaded) return loaded;
    const exports = {};
    chunks.set(specifier, exports);
    const file = fileURLToPath(new URL(specifier, folder));
    const run = compile(`(function (${PARAMETERS}) {${readFileSync(file, 'utf8')}\n})`, file).runInThisContext();
    // Code from a cache cannot use `import()` itself.
    run(exports, load, folder, (name: string) => import(name));
    return exports;
  };
}
