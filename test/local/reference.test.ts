// The local provider's readers and arithmetic, against what PyTorch, Transformers and SentencePiece gave (fixtures/).
import { readFileSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { indexPytorch } from '../../src/providers/local/checkpoint/pytorch.ts';
import { readTensor } from '../../src/providers/local/checkpoint/tensor.ts';
import { inDirection, loadModel } from '../../src/providers/local/loaded-model.ts';
import { convertModel } from '../../src/providers/local/model-files.ts';
import { DecoderState, WorkingMemory } from '../../src/providers/local/network/decoder-state.ts';
import { openRuntime } from '../../src/providers/local/network/runtime.ts';
import { SentencePiece } from '../../src/providers/local/text/sentencepiece.ts';
import { folder } from '../support/command.ts';
import { randomModel } from '../support/models/generate.ts';

process.env.ORT_DISABLE_TELEMETRY = '1';

const fixture = (name) => join(import.meta.dirname, 'fixtures', name);
const expected = JSON.parse(readFileSync(fixture('expected.json'), 'utf8'));

async function load(family, runtime, targetTokens = []) {
  const converted = folder();
  const facts = await convertModel(await randomModel(folder(), family, targetTokens), converted);
  return loadModel(await openRuntime({ runtime, threads: 1 }), converted, facts);
}

async function opened(path) {
  const file = await open(path);
  onTestFinished(() => file.close());
  return file;
}

describe.each(['marian', 'm2m_100'])('%s', (family) => {
  test.each(['native', 'wasm'])('predicts as Transformers does, on the %s runtime', async (runtime) => {
    const { network } = await load(family, runtime);
    const room = { mostRows: 2, mostSteps: 11, memory: new WorkingMemory() };
    const state = await DecoderState.encode(network, expected.sources, room);
    for (const [step, token] of [network.architecture.startToken, ...expected.target].entries()) {
      for (const [row, prediction] of (await state.step([token, token])).entries()) {
        const [likeliest, probability] = expected.predictions[family][row][step];
        const [ours] = prediction.likeliest(1, (candidate) => candidate === likeliest);
        // The rest is the rounding to 8 bits.
        expect(Math.abs(ours.probability / probability - 1)).toBeLessThan(0.06);
      }
    }
  });
});

test('a sentence has the same translation alone as among others', async () => {
  const { search, frame } = inDirection(await load('m2m_100', 'native'), 'en', 'de', { beams: 4 });
  const prompts = Array.from({ length: 9 }, (_, at) => ({
    source: Array.from({ length: 2 + at }, (_, position) => 5 + ((at * 7 + position * 13) % 60)),
    forced: frame.forced,
    maxTokens: 4 + 2 * at,
    isAligned: false,
  }));
  const together = await search(prompts);
  for (const [at, prompt] of prompts.entries()) expect((await search([prompt]))[0].tokens).toEqual(together[at].tokens);
  expect(new Set(together.map(({ confidence }) => confidence)).size).toBe(9);
});

test('each family is told its languages by the tokens that its tokenizer would use', async () => {
  const options = { beams: 1 };
  // The language tokens follow the 80 of the vocabulary, and German and English are the 17th and 19th of them.
  expect(inDirection(await load('m2m_100', 'native'), 'en-GB', 'de-AT', options).frame).toEqual({
    prefix: [98],
    forced: [96],
    suffix: [2],
  });
  const tokens = [
    '>>cmn<<',
    '>>cmn_Hans<<',
    '>>cmn_Hant<<',
    '>>por<<',
    '>>pob<<',
    '>>nob<<',
    '>>srp_Latn<<',
    '>>srp_Cyrl<<',
  ];
  const marian = await load('marian', 'native', tokens);
  const tokenFor = (target) => tokens[inDirection(marian, 'en', target, options).frame.prefix[0] - 78];
  expect(['zh', 'zh-TW', 'pt-PT', 'pt-BR', 'no', 'sr-Latn', 'sr'].map(tokenFor)).toEqual(tokens.slice(1));
});

test.each(['unigram', 'bpe'])('cuts words as SentencePiece does with a %s model', (algorithm) => {
  const cutter = new SentencePiece(readFileSync(fixture(`${algorithm}.spm`)));
  for (const [word, cut] of Object.entries(expected.cuts[algorithm])) expect(cutter.cut(word)).toEqual(cut);
});

test.each(['zip.bin', 'legacy.bin'])("reads PyTorch's %s", async (name) => {
  const file = await opened(fixture(name));
  const index = await indexPytorch(file);
  const read = async (key) => [...(await readTensor(file, index.get(key))).data];
  for (const key of ['plain', 'half', 'brain']) expect(await read(key)).toEqual([-1, -0.5, 0, 0.5, 1, 1.5]);
  expect(await read('shared')).toEqual([0.5, 1, 1.5]);
  expect(await read('transposed')).toEqual([-1, 0.5, -0.5, 1, 0, 1.5]);
  expect(index.get('transposed').shape).toEqual([3, 2]);
});

test('refuses a checkpoint that holds anything but tensors', async () => {
  const path = join(folder(), 'other.bin');
  const bytes = readFileSync(fixture('legacy.bin'), 'latin1').replace(
    'torch._utils\n_rebuild_tensor_v2',
    'builtins\nprint',
  );
  writeFileSync(path, bytes, 'latin1');
  await expect(indexPytorch(await opened(path))).rejects.toThrow('not a plain PyTorch checkpoint');
});
