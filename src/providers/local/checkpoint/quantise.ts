import { open } from 'node:fs/promises';
import { sum } from '../../../core/collections.ts';
import { ModelError } from '../model-error.ts';
import type { Architecture } from './architecture.ts';
import { parametersOf } from './parameters.ts';
import { indexPytorch } from './pytorch.ts';
import { indexSafetensors } from './safetensors.ts';
import { readTensor, type Tensor, transpose } from './tensor.ts';

/**
 * A network's tensors, by a parameter's name and `.weight`, `.scale` or `.bias`. A linear layer's weight is inputs by
 * outputs. A model whose two sides share one embedding table has only the encoder's.
 */
export type Weights = ReadonlyMap<string, Tensor>;

/** Reads a publisher's checkpoint, and turns its matrices into 8-bit ones with a scale for each output. */
export async function quantiseCheckpoint(path: string, architecture: Architecture): Promise<Weights> {
  const file = await open(path);
  try {
    const found = await (path.endsWith('.safetensors') ? indexSafetensors(file) : indexPytorch(file));
    const index = new Map(
      [...found].map(([name, stored]) => [
        name.replace(/^model\./, '').replace('final_logits_bias', 'output.bias'),
        stored,
      ]),
    );
    const readJoined = async (names: readonly string[]): Promise<Tensor> => {
      const tensors: Tensor[] = [];
      for (const name of names) {
        const stored = index.get(name);
        if (!stored) throw new ModelError(`its weights lack ${name}.`);
        if (stored.type === 'I8') throw new ModelError('its weights are already quantised. Use the original ones.');
        tensors.push(await readTensor(file, stored));
      }
      return joinRows(tensors);
    };

    const weights = new Map<string, Tensor>();
    for (const { name, kind, modules } of parametersOf(architecture, (module) => index.has(`${module}.weight`))) {
      const original = await readJoined(modules.map((module) => `${module}.weight`));
      if (kind === 'plain') {
        weights.set(`${name}.weight`, original);
      } else {
        const { values, scales } = quantiseRows(original);
        if (name === 'decoder.embedding' && isEqual(values, weights.get('encoder.embedding.weight'))) continue;
        weights.set(`${name}.weight`, kind === 'linear' ? transpose(values) : values).set(`${name}.scale`, scales);
      }
      const biases = (name === 'output' ? [name] : modules).map((module) => `${module}.bias`);
      if (!biases.some((bias) => index.has(bias))) continue;
      const { data } = await readJoined(biases);
      weights.set(`${name}.bias`, { shape: [data.length], data });
    }
    return weights;
  } finally {
    await file.close();
  }
}

function joinRows(tensors: readonly Tensor[]): Tensor {
  const [first] = tensors as [Tensor];
  if (tensors.length === 1) return first;
  const data = new Float32Array(sum(tensors, (tensor) => tensor.data.length));
  for (const [at, tensor] of tensors.entries()) data.set(tensor.data, at * first.data.length);
  return {
    shape: first.shape.with(
      0,
      sum(tensors, ({ shape }) => shape[0] ?? 0),
    ),
    data,
  };
}

function quantiseRows({ shape, data }: Tensor): { values: Tensor; scales: Tensor } {
  const [rows = 0, columns = 0] = shape;
  const values = new Int8Array(data.length);
  const scales = new Float32Array(rows);
  for (let row = 0; row < rows; row++) {
    const [start, end] = [row * columns, (row + 1) * columns];
    let largest = 0;
    for (let at = start; at < end; at++) largest = Math.max(largest, Math.abs(data[at] as number));
    const scale = largest / 127 || 1;
    for (let at = start; at < end; at++) values[at] = Math.floor((data[at] as number) / scale + 0.5);
    scales[row] = scale;
  }
  return { values: { shape, data: values }, scales: { shape: [rows], data: scales } };
}

function isEqual(a: Tensor, b: Tensor | undefined): boolean {
  return b !== undefined && Buffer.from(a.data.buffer).equals(Buffer.from(b.data.buffer));
}
