import { bytesInput } from '../../../formats/kit/input.ts';
import { readSentencePairs } from '../../../glossary/resources.ts';
import { addDatasetFile, type Dataset, type DatasetFile, datasetLock, findDataset } from '../../../store/datasets.ts';
import { exclusively } from '../../../store/transaction.ts';
import { checkLimit } from '../limits.ts';
import { StatusError } from '../status.ts';
import { workerCall } from '../threads/worker-call.ts';

interface ImportOrder {
  readonly dataset: Dataset;
  readonly displayName: string;
  /** Its extension tells the file's form. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

export const importSentences = workerCall(
  import.meta.url,
  'importSentences',
  async ({ dataset, displayName, name, bytes }: ImportOrder, { store, limits }): Promise<DatasetFile> => {
    const pairs = await readSentencePairs(bytesInput(name, bytes), dataset.source, dataset.target);
    return exclusively(store, datasetLock(dataset.id), async (db) => {
      const now = await findDataset(db, dataset, dataset.name);
      if (now?.id !== dataset.id)
        throw new StatusError('NOT_FOUND', `The dataset "${dataset.name}" was deleted meanwhile.`);
      const describe = (count: string): string => `${name}: the dataset would have ${count} pairs`;
      checkLimit(limits, 'datasetSentences', now.exampleCount + pairs.length, describe, 'Use another dataset.');
      return addDatasetFile(db, dataset.id, displayName, pairs);
    });
  },
);
