// Reads each file in `in`, and writes it atomically once for each language given, with no translation.
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const languages = process.argv.slice(2);
for (const path of readdirSync('in', { recursive: true }).filter((name) => name.endsWith('.txt'))) {
  const bytes = readFileSync(join('in', path));
  for (const language of languages) {
    const output = join('bare', language, path);
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(`${output}.tmp`, bytes);
    renameSync(`${output}.tmp`, output);
  }
}
