import type { FileHandle } from 'node:fs/promises';
import { ModelError } from '../model-error.ts';

/** Values in row-major order. */
export interface Tensor<Data = Float32Array | Int8Array> {
  readonly shape: readonly number[];
  readonly data: Data;
}

/** Where a tensor's values lie in a file. */
export interface StoredTensor {
  /** As safetensors names it: `F32`, `F16`, `BF16` or `I8`. */
  readonly type: string;
  readonly shape: readonly number[];
  readonly offset: number;
  /** Checkpoints that were converted from Marian's own format hold their matrices so. */
  readonly isColumnMajor?: boolean;
}

export type TensorIndex = ReadonlyMap<string, StoredTensor>;

export const BYTES_PER_VALUE: Readonly<Record<string, number>> = { F32: 4, F16: 2, BF16: 2, I8: 1, I64: 8 };

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** The buffer is its own, so a typed array of any width can view it. */
export async function readBytes(file: FileHandle, offset: number, length: number): Promise<Buffer<ArrayBuffer>> {
  if (offset + length > (await file.stat()).size) throw new ModelError('its weights are cut short.');
  const bytes = Buffer.allocUnsafeSlow(length);
  await file.read(bytes, 0, length, offset);
  return bytes;
}

/** Values of 16 bits are widened to 32. */
export async function readTensor(file: FileHandle, stored: StoredTensor): Promise<Tensor> {
  const { data, shape } = await readValues(file, stored);
  return stored.isColumnMajor ? transpose({ data, shape: shape.toReversed() }) : { data, shape };
}

const TILE = 32;

/** It goes tile by tile, so that both matrices stay in the processor's cache. */
export function transpose({ shape: [rows = 0, columns = 0], data }: Tensor): Tensor {
  const result = data instanceof Int8Array ? new Int8Array(data.length) : new Float32Array(data.length);
  for (let first = 0; first < rows; first += TILE) {
    const last = Math.min(rows, first + TILE);
    for (let column = 0; column < columns; column++) {
      for (let row = first; row < last; row++) result[column * rows + row] = data[row * columns + column] as number;
    }
  }
  return { shape: [columns, rows], data: result };
}

async function readValues(file: FileHandle, { type, shape, offset }: StoredTensor): Promise<Tensor> {
  const { buffer } = await readBytes(file, offset, sizeOf(shape) * (BYTES_PER_VALUE[type] ?? 0));
  if (type === 'F32') return { shape, data: new Float32Array(buffer) };
  if (type === 'I8') return { shape, data: new Int8Array(buffer) };
  if (type === 'F16') return { shape, data: widen(new Uint16Array(buffer), 5) };
  if (type === 'BF16') return { shape, data: widen(new Uint16Array(buffer), 8) };
  throw new ModelError(`its weights are of the type ${type}, and only floating-point ones can be read.`);
}

const tables = new Map<number, Float32Array>();

function widen(halves: Uint16Array, exponentBits: number): Float32Array {
  const table =
    tables.get(exponentBits) ?? Float32Array.from({ length: 2 ** 16 }, (_, bits) => valueOfHalf(bits, exponentBits));
  tables.set(exponentBits, table);
  const values = new Float32Array(halves.length);
  for (let at = 0; at < halves.length; at++) values[at] = table[halves[at] as number] as number;
  return values;
}

function valueOfHalf(bits: number, exponentBits: number): number {
  const fractionBits = 15 - exponentBits;
  const exponent = (bits & 0x7fff) >> fractionBits;
  const fraction = (bits % 2 ** fractionBits) / 2 ** fractionBits;
  const magnitude = (exponent ? 1 + fraction : fraction) * 2 ** (Math.max(exponent, 1) - (2 ** (exponentBits - 1) - 1));
  return bits & 0x8000 ? -magnitude : magnitude;
}
