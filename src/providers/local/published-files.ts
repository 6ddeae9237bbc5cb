import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isJsonObject, type JsonObject, parseJson } from '../../core/json.ts';
import { architectureOf, type Family } from './checkpoint/architecture.ts';
import { ModelError } from './model-error.ts';

/** In order of preference. */
const CHECKPOINTS = ['model.safetensors', 'pytorch_model.bin'];
/** The SentencePiece model comes first. */
const TOKENIZER_FILES: Readonly<Record<Family, readonly [string, ...string[]]>> = {
  marian: ['source.spm', 'vocab.json'],
  m2m_100: ['sentencepiece.bpe.model', 'vocab.json'],
  t5: ['spiece.model'],
};
const OPTIONAL_FILES = ['tokenizer_config.json', 'target_vocab.json'];

/** Whether a file of a model's repository is worth fetching. `has` tells which others it holds. */
export function isNeeded(file: string, has: (file: string) => boolean): boolean {
  return ['config.json', CHECKPOINTS.find(has), ...Object.values(TOKENIZER_FILES).flat(), ...OPTIONAL_FILES].includes(
    file,
  );
}

export async function readConfig(folder: string): Promise<JsonObject> {
  const config = await readJson(join(folder, 'config.json'));
  if (!isJsonObject(config)) throw new ModelError('it has no config.json that is valid JSON.');
  return config;
}

/** The names of a published model's checkpoint and SentencePiece model. It throws if the model cannot be converted. */
export function mainFiles(config: JsonObject, has: (file: string) => boolean): { checkpoint: string; cutter: string } {
  const required = TOKENIZER_FILES[architectureOf(config).family];
  const checkpoint = CHECKPOINTS.find(has);
  if (!checkpoint) {
    const original = /^[\w.-]+\/[\w.-]+$/.test(String(config._name_or_path)) ? `, ${config._name_or_path}` : '';
    throw new ModelError(
      `it has no ${CHECKPOINTS.join(' or ')}. If it is an export, name the model that it was made from${original}.`,
    );
  }
  const missing = required.find((file) => !has(file));
  if (missing) throw new ModelError(`it has no ${missing}.`);
  return { checkpoint, cutter: required[0] };
}

/** Undefined if the file is missing, or is not JSON. */
export async function readJson(path: string): Promise<unknown> {
  return parseJson(
    await readFile(path, 'utf8').then(
      (text) => text.replace(/^\uFEFF/, ''),
      () => '',
    ),
  );
}
