// `transformers-js.mjs THREADS` prints the seconds that transformers.js's pipeline takes for prompts.json.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const { pipeline } = createRequire(resolve('package.json'))('@huggingface/transformers');
const options = {
  dtype: 'q8',
  local_files_only: true,
  session_options: { intraOpNumThreads: Number(process.argv[2]) },
};
const translate = await pipeline('text2text-generation', resolve('exported'), options);
const prompts = JSON.parse(readFileSync('prompts.json', 'utf8'));
await translate(prompts[0]);

const startedAt = performance.now();
let characters = 0;
// In a batch, the pipeline writes on past the end of each translation, so it gets one sentence at a time.
for (const prompt of prompts) {
  const [result] = await translate(prompt, { max_new_tokens: 256, num_beams: 1 });
  characters += result.generated_text.length;
}
console.log(JSON.stringify({ seconds: (performance.now() - startedAt) / 1000, characters }));
