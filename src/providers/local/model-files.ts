import { existsSync } from 'node:fs';
import { open, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isJsonObject } from '../../core/json.ts';
import { type Architecture, architectureOf } from './checkpoint/architecture.ts';
import { quantiseCheckpoint, type Weights } from './checkpoint/quantise.ts';
import { indexSafetensors, writeSafetensors } from './checkpoint/safetensors.ts';
import { readTensor, type Tensor } from './checkpoint/tensor.ts';
import { type Directions, directionsOf, M2M_CODES } from './directions.ts';
import { ModelError } from './model-error.ts';
import { mainFiles, readConfig, readJson } from './published-files.ts';
import { SentencePiece } from './text/sentencepiece.ts';
import { Tokenizer, type Vocabulary } from './text/tokenizer.ts';

const CONVERTED = { weights: 'weights.safetensors', cutter: 'source.spm', vocabularies: 'vocabularies.json' };

/** What a conversion learns of a model. */
export interface ModelFacts {
  readonly architecture: Architecture;
  readonly directions: Directions;
}

/** Turns a model as it is published into the files that are loaded below, at about a third of the size. */
export async function convertModel(from: string, to: string): Promise<ModelFacts> {
  const config = await readConfig(from);
  const architecture = architectureOf(config);
  const { checkpoint, cutter: cutterFile } = mainFiles(config, (file) => existsSync(join(from, file)));
  const cutter = await readFile(join(from, cutterFile));
  const source =
    architecture.family === 't5' ? new SentencePiece(cutter).subwords : await readSubwords(join(from, 'vocab.json'));
  const languageTokens = architecture.family === 'm2m_100' ? M2M_CODES.map((code) => `__${code}__`) : [];
  const targetFile = join(from, 'target_vocab.json');
  const vocabularies = [
    [...source, ...languageTokens],
    ...(existsSync(targetFile) ? [await readSubwords(targetFile)] : []),
  ];

  await writeSafetensors(join(to, CONVERTED.weights), await quantiseCheckpoint(join(from, checkpoint), architecture));
  await writeFile(join(to, CONVERTED.cutter), cutter, { flush: true });
  await writeFile(join(to, CONVERTED.vocabularies), JSON.stringify(vocabularies), { flush: true });
  const tokenizerConfig = await readJson(join(from, 'tokenizer_config.json'));
  return { architecture, directions: directionsOf(architecture.family, { config, tokenizerConfig, subwords: source }) };
}

export async function loadTokenizer(folder: string): Promise<Tokenizer> {
  const lists = await readJson(join(folder, CONVERTED.vocabularies));
  if (!Array.isArray(lists)) throw new ModelError('its vocabulary is damaged.');
  const [source, target] = lists.map(
    (subwords: string[]): Vocabulary => new Map(subwords.map((subword, id) => [subword, id])),
  );
  return new Tokenizer(new SentencePiece(await readFile(join(folder, CONVERTED.cutter))), source as Vocabulary, target);
}

export async function loadWeights(folder: string): Promise<Weights> {
  const file = await open(join(folder, CONVERTED.weights));
  try {
    const weights = new Map<string, Tensor>();
    for (const [name, stored] of await indexSafetensors(file)) weights.set(name, await readTensor(file, stored));
    return weights;
  } finally {
    await file.close();
  }
}

/** By their ids. */
async function readSubwords(path: string): Promise<string[]> {
  const ids = await readJson(path);
  if (!isJsonObject(ids)) throw new ModelError('its vocabulary is not valid JSON.');
  const subwords: string[] = [];
  for (const [subword, id] of Object.entries(ids)) subwords[Number(id)] = subword;
  return Array.from(subwords, (subword) => subword ?? '<unused>');
}
