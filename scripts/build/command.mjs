// Bundles the command, which then loads a few files in place of hundreds of modules. The library stays as compiled.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { build } from 'rolldown';

const FOLDER = resolve('dist/bin');
/** The packages that a job on strings loads. */
const INLINED = [
  ...['commander', 'kysely', 'lru-cache', 'p-limit', 'yocto-queue', 'entities', 'jsonc-parser'],
  ...['@formatjs/icu-messageformat-parser', '@formatjs/icu-skeleton-parser', 'github-slugger'],
];

const isExternal = (specifier) =>
  /^[@\w]/.test(specifier) &&
  !specifier.includes(':\\') &&
  !INLINED.some((name) => `${specifier}/`.startsWith(`${name}/`));

/** A module finds its neighbours, worker threads among them, where the compiler put it. */
const originalUrls = {
  name: 'original-urls',
  transform(code, file) {
    const path = JSON.stringify(relative(FOLDER, file).replaceAll(sep, '/'));
    return code.replaceAll('import.meta.url', `new URL(${path}, import.meta.url).href`);
  },
};

await build({
  input: { wordferry: 'dist/cli/main.js' },
  platform: 'node',
  external: isExternal,
  resolve: { mainFields: ['module', 'main'] },
  plugins: [originalUrls],
  output: { dir: FOLDER, format: 'esm', comments: false, minify: { compress: false, mangle: false } },
});
chmodSync(join(FOLDER, 'wordferry.js'), 0o755);

const notices = INLINED.map((name) => {
  const folder = join('node_modules', name);
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `${name}\n\n${readFileSync(join(folder, licence), 'utf8')}`;
});
writeFileSync(join(FOLDER, 'licences.txt'), notices.join('\n\n'));
