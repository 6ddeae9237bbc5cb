// Bundles the command, which then loads a few scripts in place of hundreds of modules. The library stays as compiled.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, relative, resolve, sep } from 'node:path';
import { build } from 'rolldown';

const FOLDER = resolve('dist/cli/launch');
/** Those that a job on strings loads, and those whose default export `require` would miss. */
const INLINED = [
  ...['commander', 'kysely', 'lru-cache', 'p-limit', 'yocto-queue', 'entities', 'jsonc-parser'],
  ...['@formatjs/icu-messageformat-parser', '@formatjs/icu-skeleton-parser', 'github-slugger'],
];

const isExternal = (specifier) =>
  /^[@\w]/.test(specifier) &&
  !specifier.includes(':\\') &&
  !INLINED.some((name) => `${specifier}/`.startsWith(`${name}/`));

/** What a script lacks, and a module has. */
const asScript = {
  name: 'as-script',
  transform(code, file) {
    // A module finds its neighbours, worker threads among them, where the compiler put it.
    const path = JSON.stringify(relative(FOLDER, file).replaceAll(sep, '/'));
    return code
      .replaceAll('import.meta.url', `new URL(${path}, bundleFolder).href`)
      .replaceAll(/\bimport\('([^']+)'\)/g, (call, name) => {
        if (isBuiltin(name)) return `Promise.resolve(require('${name}'))`;
        return isExternal(name) ? `importPackage('${name}')` : call;
      });
  },
};

const { output } = await build({
  input: 'dist/cli/main.js',
  platform: 'node',
  external: isExternal,
  resolve: { mainFields: ['module', 'main'] },
  plugins: [asScript],
  output: {
    dir: FOLDER,
    format: 'cjs',
    strict: true,
    // The names change with the code, so no bytecode of another release is ever taken for it.
    entryFileNames: '[name]-[hash].cjs',
    chunkFileNames: '[name]-[hash].cjs',
    comments: false,
    minify: { compress: false, mangle: { keepNames: true } },
  },
});

const launcher = join(FOLDER, 'wordferry.cjs');
await build({
  input: join(FOLDER, 'wordferry.js'),
  platform: 'node',
  transform: { define: { FIRST_CHUNK: JSON.stringify(`./${output.find(({ isEntry }) => isEntry).fileName}`) } },
  output: { file: launcher, format: 'cjs' },
});
chmodSync(launcher, 0o755);

const notices = INLINED.map((name) => {
  const folder = join('node_modules', name);
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `${name}\n\n${readFileSync(join(folder, licence), 'utf8')}`;
});
writeFileSync(join(FOLDER, 'licences.txt'), notices.join('\n\n'));
