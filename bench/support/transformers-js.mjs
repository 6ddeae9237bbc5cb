// `transformers-js.mjs THREADS` prints the seconds that transformers.js's pipeline takes for prompts.json.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const BATCH = 32;

const { pipeline } = createRequire(resolve('package.json'))('@huggingface/transformers');
const options = {
  dtype: 'q8',
  local_files_only: true,
  session_options: { intraOpNumThreads: Number(process.argv[2]) },
};
const translate = await pipeline('text2text-generation', resolve('exported'), options);
// It is given its best case: batches of one length.
const prompts = JSON.parse(readFileSync('prompts.json', 'utf8')).sort((a, b) => a.length - b.length);
await translate(prompts[0]);

const startedAt = performance.now();
let characters = 0;
for (let at = 0; at < prompts.length; at += BATCH) {
  const results = await translate(prompts.slice(at, at + BATCH), { max_new_tokens: 256, num_beams: 1 });
  for (const result of results.flat()) characters += result.generated_text.length;
}
console.log(JSON.stringify({ seconds: (performance.now() - startedAt) / 1000, characters }));
