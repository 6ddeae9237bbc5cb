import { randomBytes } from 'node:crypto';
import { createDataset, type Dataset, deleteDataset, findDataset, listDatasets } from '../../../store/datasets.ts';
import { invalid, StatusError } from '../../jobs/status.ts';
import { languageIn } from '../../languages.ts';
import type { Call, Method } from '../method.ts';
import { type Name, parseName, parseNameIn } from '../names.ts';
import { type ListRequest, pageOf } from '../paging.ts';
import { timestamp } from '../protos.ts';

interface DatasetMessage {
  readonly name?: string;
  readonly displayName?: string;
  readonly sourceLanguageCode?: string;
  readonly targetLanguageCode?: string;
}

export const DATASETS = 'adaptiveMtDatasets';

export async function datasetAt({ services }: Call, name: Name): Promise<Dataset> {
  const [id = ''] = name.ids;
  const dataset = await findDataset(services.store.db, name, id);
  if (dataset) return dataset;
  throw new StatusError(
    'NOT_FOUND',
    `There is no dataset "${name.parent}/${DATASETS}/${id}". List the datasets to see their names.`,
  );
}

function datasetMessage(dataset: Dataset, { parent }: Name): object {
  return {
    name: `${parent}/${DATASETS}/${dataset.name}`,
    displayName: dataset.displayName,
    sourceLanguageCode: dataset.source,
    targetLanguageCode: dataset.target,
    exampleCount: dataset.exampleCount,
    createTime: timestamp(dataset.createdAt),
    updateTime: timestamp(dataset.updatedAt),
  };
}

async function create(
  { parent, adaptiveMtDataset: given = {} }: { parent?: string; adaptiveMtDataset?: DatasetMessage },
  call: Call,
): Promise<object> {
  const scope = parseName(call, 'parent', parent);
  const [name = randomBytes(8).toString('hex')] = given.name
    ? parseNameIn(scope, call, 'adaptiveMtDataset.name', given.name, DATASETS).ids
    : [];
  const { sourceLanguageCode: source = '', targetLanguageCode: target = '' } = given;
  if (languageIn('sourceLanguageCode', source) === languageIn('targetLanguageCode', target)) {
    throw invalid("A dataset's target language must differ from its source language.");
  }
  const draft = {
    project: scope.project,
    location: scope.location,
    name,
    displayName: given.displayName || name,
    source,
    target,
  };
  if (!(await createDataset(call.services.store.db, draft))) {
    throw new StatusError('ALREADY_EXISTS', `There is a dataset "${name}" already. Choose another name.`);
  }
  return datasetMessage(await datasetAt(call, { ...scope, ids: [name] }), scope);
}

async function get(request: { name?: string }, call: Call): Promise<object> {
  const name = parseName(call, 'name', request.name, DATASETS);
  return datasetMessage(await datasetAt(call, name), name);
}

async function list(request: ListRequest, call: Call): Promise<object> {
  const scope = parseName(call, 'parent', request.parent);
  if (request.filter) throw invalid('Datasets cannot be filtered. Leave filter out.');
  const { rows, nextPageToken } = await pageOf(request, (page) => listDatasets(call.services.store.db, scope, page));
  return { adaptiveMtDatasets: rows.map((dataset) => datasetMessage(dataset, scope)), nextPageToken };
}

async function remove(request: { name?: string }, call: Call): Promise<object> {
  const { id } = await datasetAt(call, parseName(call, 'name', request.name, DATASETS));
  await deleteDataset(call.services.store.db, id);
  return {};
}

export const DATASET_METHODS: Readonly<Record<string, Method>> = {
  CreateAdaptiveMtDataset: { role: 'editor', run: create },
  GetAdaptiveMtDataset: { role: 'viewer', run: get },
  ListAdaptiveMtDatasets: { role: 'viewer', run: list },
  DeleteAdaptiveMtDataset: { role: 'editor', run: remove },
};
