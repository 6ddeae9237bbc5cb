import { posix } from 'node:path';
import { bytesInput } from '../../../formats/kit/input.ts';
import {
  type Dataset,
  type DatasetFile,
  datasetLock,
  deleteDatasetFile,
  findDatasetFile,
  listDatasetFiles,
  listSentences,
} from '../../../store/datasets.ts';
import { exclusively } from '../../../store/transaction.ts';
import { checkBucket } from '../../access/caller.ts';
import { importSentences } from '../../jobs/calls/dataset.ts';
import { checkLimit } from '../../jobs/limits.ts';
import { invalid, StatusError } from '../../jobs/status.ts';
import { FILE_TIMEOUT_MS } from '../../timeouts.ts';
import { type Call, deadlineOf, type Method } from '../method.ts';
import { type Name, numberIn, parseName } from '../names.ts';
import { type ListRequest, pageOf } from '../paging.ts';
import { timestamp } from '../protos.ts';
import { DATASETS, datasetAt } from './datasets.ts';

interface ImportRequest {
  readonly parent?: string;
  readonly fileInputSource?: {
    readonly mimeType?: string;
    readonly content?: Uint8Array;
    readonly displayName?: string;
  };
  readonly gcsInputSource?: { readonly inputUri?: string };
}

const FILES = 'adaptiveMtFiles';

const nameOf = ({ parent, ids }: Name, file: number): string => `${parent}/${DATASETS}/${ids[0]}/${FILES}/${file}`;
const timesOf = (time: number): object => ({ createTime: timestamp(time), updateTime: timestamp(time) });

function fileMessage({ id, displayName, entryCount, createdAt }: DatasetFile, name: Name): object {
  return { name: nameOf(name, id), displayName, entryCount, ...timesOf(createdAt) };
}

async function fileAt(call: Call, dataset: Dataset, { ids: [, id] }: Name): Promise<DatasetFile> {
  const file = await findDatasetFile(call.services.store.db, dataset.id, numberIn(id));
  if (file) return file;
  throw new StatusError(
    'NOT_FOUND',
    `The dataset "${dataset.name}" has no file "${id}". List its files to see their names.`,
  );
}

async function importFile(
  { parent, fileInputSource: inline, gcsInputSource }: ImportRequest,
  call: Call,
): Promise<object> {
  const { buckets, interactive, limits } = call.services;
  const name = parseName(call, 'parent', parent, DATASETS);
  const dataset = await datasetAt(call, name);
  const uri = gcsInputSource?.inputUri;
  if (uri) checkBucket(call.caller, uri);
  else if (!inline?.content?.length)
    throw invalid('The request has no file. Give fileInputSource.content, or gcsInputSource.inputUri.');
  const displayName = uri ? posix.basename(uri) : inline?.displayName || 'sentences';
  const extension = posix.extname(displayName) || !inline?.mimeType?.includes('tab-separated') ? '' : '.tsv';
  const input = uri ? await buckets.input(uri) : bytesInput(displayName + extension, inline?.content ?? '');
  checkLimit(limits, 'documentBytes', input.size, (bytes) => `${input.name}: it has ${bytes} bytes`, 'Split the file.');
  const order = { dataset, displayName, name: input.name, bytes: await input.bytes() };
  const file = await interactive.runOnFile(importSentences, order, deadlineOf(call, FILE_TIMEOUT_MS));
  return { adaptiveMtFile: fileMessage(file, name) };
}

async function get(request: { name?: string }, call: Call): Promise<object> {
  const name = parseName(call, 'name', request.name, DATASETS, FILES);
  return fileMessage(await fileAt(call, await datasetAt(call, name), name), name);
}

async function list(request: ListRequest, call: Call): Promise<object> {
  const name = parseName(call, 'parent', request.parent, DATASETS);
  const { id } = await datasetAt(call, name);
  const { rows, nextPageToken } = await pageOf(request, (page) => listDatasetFiles(call.services.store.db, id, page));
  return { adaptiveMtFiles: rows.map((file) => fileMessage(file, name)), nextPageToken };
}

async function remove(request: { name?: string }, call: Call): Promise<object> {
  const name = parseName(call, 'name', request.name, DATASETS, FILES);
  const dataset = await datasetAt(call, name);
  const { id } = await fileAt(call, dataset, name);
  await exclusively(call.services.store, datasetLock(dataset.id), (db) => deleteDatasetFile(db, dataset.id, id));
  return {};
}

/** Of one file, or of the whole dataset. */
async function sentences(request: ListRequest, call: Call): Promise<object> {
  const ofFile = request.parent?.includes(`/${FILES}/`);
  const name = parseName(call, 'parent', request.parent, DATASETS, ...(ofFile ? [FILES] : []));
  const dataset = await datasetAt(call, name);
  const only = ofFile ? (await fileAt(call, dataset, name)).id : undefined;
  const { rows, nextPageToken } = await pageOf(request, (page) =>
    listSentences(call.services.store.db, dataset.id, page, only),
  );
  const adaptiveMtSentences = rows.map(({ id, file, source, target, createdAt }) => ({
    name: `${nameOf(name, file)}/adaptiveMtSentences/${id}`,
    sourceSentence: source,
    targetSentence: target,
    ...timesOf(createdAt),
  }));
  return { adaptiveMtSentences, nextPageToken };
}

export const DATASET_FILE_METHODS: Readonly<Record<string, Method>> = {
  ImportAdaptiveMtFile: { role: 'editor', run: importFile },
  GetAdaptiveMtFile: { role: 'viewer', run: get },
  ListAdaptiveMtFiles: { role: 'viewer', run: list },
  DeleteAdaptiveMtFile: { role: 'editor', run: remove },
  ListAdaptiveMtSentences: { role: 'viewer', run: sentences },
};
