import type { FileHandle } from 'node:fs/promises';
import { promisify } from 'node:util';
import yauzl from 'yauzl';
import { notACheckpoint, PickledCall, PickleReader } from './pickle.ts';
import { BYTES_PER_VALUE, readBytes, type StoredTensor, sizeOf, type TensorIndex } from './tensor.ts';

const MOST_PICKLE_BYTES = 8e6;
const ZIP_HEADER_BYTES = 30;
const COUNT_BYTES = 8;

const TYPES: Readonly<Record<string, string>> = {
  'torch.FloatStorage': 'F32',
  'torch.HalfStorage': 'F16',
  'torch.BFloat16Storage': 'BF16',
  'torch.LongStorage': 'I64',
};

/** A tensor as the pickle describes it: a view of a storage, which is a run of values elsewhere in the file. */
interface View extends StoredTensor {
  readonly name: string;
  readonly storage: string;
  readonly storageBytes: number;
}

interface Contents {
  readonly views: readonly View[];
  /** Where each storage starts in the file. */
  readonly offsets: ReadonlyMap<string, number>;
}

/** `torch.save` has written zip files since PyTorch 1.6. Most of OPUS-MT is older. */
export async function indexPytorch(file: FileHandle): Promise<TensorIndex> {
  const head = await readBytes(file, 0, Math.min((await file.stat()).size, MOST_PICKLE_BYTES));
  const { views, offsets } = head.toString('latin1', 0, 2) === 'PK' ? await readZip(file) : readPickles(head);
  return new Map(
    views.map((view) => {
      const start = offsets.get(view.storage);
      if (start === undefined) throw notACheckpoint();
      return [view.name, { ...view, offset: start + view.offset }];
    }),
  );
}

/** Three pickles of versions, the tensors, the storages' order, and then each storage after its count of values. */
function readPickles(head: Buffer): Contents {
  const reader = new PickleReader(head);
  const [, , , state, order] = Array.from({ length: 5 }, () => reader.next());
  if (!Array.isArray(order)) throw notACheckpoint();
  const views = viewsIn(state);
  const offsets = new Map<string, number>();
  let end = reader.offset;
  for (const storage of order) {
    offsets.set(storage, end + COUNT_BYTES);
    end += COUNT_BYTES + (views.find((view) => view.storage === storage)?.storageBytes ?? 0);
  }
  return { views, offsets };
}

/** `data.pkl` holds the tensors, and `data/` the storages. None is compressed. */
async function readZip(file: FileHandle): Promise<Contents> {
  const offsets = new Map<string, number>();
  let views: View[] = [];
  for (const entry of await listEntries(file).catch(() => Promise.reject(notACheckpoint()))) {
    if (entry.isCompressed()) throw notACheckpoint();
    const header = await readBytes(file, entry.relativeOffsetOfLocalHeader, ZIP_HEADER_BYTES);
    const start =
      entry.relativeOffsetOfLocalHeader + ZIP_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
    const storage = /\/data\/([^/]+)$/.exec(entry.fileName)?.[1];
    if (storage) offsets.set(storage, start);
    if (entry.fileName.endsWith('/data.pkl')) {
      views = viewsIn(new PickleReader(await readBytes(file, start, entry.uncompressedSize)).next());
    }
  }
  return { views, offsets };
}

async function listEntries({ fd }: FileHandle): Promise<yauzl.Entry[]> {
  const zip = await promisify<number, yauzl.Options, yauzl.ZipFile>(yauzl.fromFd)(fd, { autoClose: false });
  const entries: yauzl.Entry[] = [];
  await new Promise((resolve, reject) =>
    zip
      .on('entry', (entry) => entries.push(entry))
      .on('end', resolve)
      .on('error', reject),
  );
  return entries;
}

function viewsIn(state: unknown): View[] {
  if (!(state instanceof PickledCall)) throw notACheckpoint();
  return [...state.entries].map(([name, value]) => viewOf(String(name), value));
}

function viewOf(name: string, call: unknown): View {
  if (!(call instanceof PickledCall)) throw notACheckpoint();
  if (call.name === 'torch._utils._rebuild_parameter') return viewOf(name, call.args[0]);
  if (call.name !== 'torch._utils._rebuild_tensor_v2') throw notACheckpoint();
  const [[, className, storage, , count], first, shape, strides] = call.args as [unknown[], number, number[], number[]];
  const type = TYPES[String(className)] ?? '';
  const width = BYTES_PER_VALUE[type];
  if (!width) throw notACheckpoint();
  const isRowMajor = shape.every((length, axis) => length === 1 || strides[axis] === sizeOf(shape.slice(axis + 1)));
  const isColumnMajor = !isRowMajor && shape.length === 2 && strides[0] === 1 && strides[1] === shape[0];
  if (!isRowMajor && !isColumnMajor) throw notACheckpoint();
  return {
    name,
    type,
    shape,
    isColumnMajor,
    offset: first * width,
    storage: String(storage),
    storageBytes: Number(count) * width,
  };
}
