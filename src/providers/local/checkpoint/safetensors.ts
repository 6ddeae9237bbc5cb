import { type FileHandle, writeFile } from 'node:fs/promises';
import { isJsonObject, listAt, numberAt, parseJson, valueAt } from '../../../core/json.ts';
import { ModelError } from '../model-error.ts';
import { readBytes, type Tensor, type TensorIndex } from './tensor.ts';

const LENGTH_BYTES = 8;
const MOST_HEADER_BYTES = 100e6;

/** The file is the length of a JSON header, that header, and then the tensors' values. */
export async function indexSafetensors(file: FileHandle): Promise<TensorIndex> {
  const length = Number((await readBytes(file, 0, LENGTH_BYTES)).readBigUInt64LE());
  const header = length < MOST_HEADER_BYTES && parseJson((await readBytes(file, LENGTH_BYTES, length)).toString());
  if (!isJsonObject(header)) throw new ModelError('its weights are not a safetensors file.');
  return new Map(
    Object.entries(header)
      .filter(([name]) => name !== '__metadata__')
      .map(([name, entry]) => [
        name,
        {
          type: String(valueAt(entry, 'dtype')),
          shape: listAt(entry, 'shape').map(Number),
          offset: LENGTH_BYTES + length + (numberAt(entry, 'data_offsets', 0) ?? 0),
        },
      ]),
  );
}

export async function writeSafetensors(path: string, tensors: ReadonlyMap<string, Tensor>): Promise<void> {
  let end = 0;
  const entries = [...tensors].map(([name, { shape, data }]) => {
    const start = end;
    end += data.byteLength;
    return [name, { dtype: data instanceof Int8Array ? 'I8' : 'F32', shape, data_offsets: [start, end] }];
  });
  const header = Buffer.from(JSON.stringify(Object.fromEntries(entries)));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeBigUInt64LE(BigInt(header.length));
  const values = [...tensors.values()].map(({ data }) => Buffer.from(data.buffer, data.byteOffset, data.byteLength));
  await writeFile(path, [length, header, ...values], { flush: true });
}
