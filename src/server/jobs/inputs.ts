import { posix } from 'node:path';
import type { Buckets } from '../../buckets/buckets.ts';
import { cached, sum } from '../../core/collections.ts';
import { formatCount } from '../../core/numbers.ts';
import type { Input } from '../../formats/format.ts';
import { chooseFormat, formatNamed } from '../../formats/registry.ts';
import { checkLimit, howToRaise, type Limits } from './limits.ts';
import { nameOutputs, type OutputNames } from './output-names.ts';
import type { FileDetails } from './records/files.ts';
import type { BatchInput, BatchSpec } from './spec.ts';
import { invalid, StatusError } from './status.ts';

const OFFICE_FILE = /\.(?:docx|pptx|xlsx)$/i;
/** Inputs may overlap, but each costs a listing of its bucket. */
const INPUTS_A_FILE = 10;

export function checkTargetCount(limits: Limits, targets: number): void {
  checkLimit(limits, 'batchTargets', targets, (count) => `The batch has ${count} target languages`, 'Split it.');
}

/** Expands the wildcards, drops the duplicates, and stops as soon as a limit is passed. */
export async function resolveInputs(
  buckets: Buckets,
  limits: Limits,
  spec: BatchSpec,
  inputs: readonly BatchInput[],
): Promise<FileDetails[]> {
  const found = new Map<string, Omit<FileDetails, 'names'>>();
  for (const input of distinct(inputs, limits)) {
    let matched = false;
    for await (const file of buckets.match(input.uri)) {
      matched = true;
      if (!found.has(file.name)) found.set(file.name, await describe(file, input, spec));
      if (found.size <= limits.batchFiles) continue;
      throw invalid(
        `The inputs match more than the limit of ${formatCount(limits.batchFiles)} files. Split the batch. ${howToRaise('batchFiles')}`,
      );
    }
    if (!matched) throw new StatusError('NOT_FOUND', `${input.uri}: no file matches it. Check the path.`);
  }
  const files = [...found.values()];
  checkSizes(files, limits);
  const names = nameOutputs(
    spec.kind,
    files.map(({ uri, format }) => {
      const converted = format === 'pdf' ? spec.formatOptions?.convertTo : formatNamed(format).outputExtension;
      return { uri, extension: converted ? `.${converted}` : posix.extname(uri.slice(uri.lastIndexOf('/'))) };
    }),
  );
  return files.map((file, index) => ({ ...file, names: names[index] as OutputNames }));
}

/** Of those with one URI, the first stands. */
function distinct(inputs: readonly BatchInput[], { batchFiles }: Limits): Iterable<BatchInput> {
  const byUri = new Map<string, BatchInput>();
  for (const input of inputs) cached(byUri, input.uri, () => input);
  if (byUri.size <= INPUTS_A_FILE * batchFiles) return byUri.values();
  throw invalid(
    `The batch has ${formatCount(byUri.size)} inputs, far more than the limit of ${formatCount(batchFiles)} files. Split it. ${howToRaise('batchFiles')}`,
  );
}

async function describe(found: Input, input: BatchInput, spec: BatchSpec): Promise<Omit<FileDetails, 'names'>> {
  const { name: uri, size } = found;
  const file = { uri, size, languages: input.languages ?? spec.targets.map(({ tag }) => tag) };
  const stated = input.mimeType ? (await chooseFormat(found, { name: input.mimeType }))?.name : undefined;
  if (spec.kind === 'text' && /\.tsv$/i.test(uri)) {
    if (!stated || stated === 'html' || stated === 'text') return { ...file, format: stated ?? 'html', table: true };
    throw invalid(`${uri}: the texts of a TSV file are text/plain or text/html, not ${input.mimeType}.`);
  }
  const implied = (await chooseFormat(found))?.name;
  if (stated && stated !== implied && (implied === 'html' || implied === 'text')) {
    throw invalid(`${uri}: its extension does not fit the MIME type ${input.mimeType}. Leave mimeType out.`);
  }
  const format = implied ?? stated;
  if (format) return { ...file, format };
  return { ...file, format: 'text', problem: 'Its extension names no format that Wordferry reads. Rename the file.' };
}

function checkSizes(files: readonly Pick<FileDetails, 'uri' | 'size'>[], limits: Limits): void {
  for (const { uri, size } of files.filter(({ uri }) => OFFICE_FILE.test(uri))) {
    checkLimit(limits, 'batchOfficeBytes', size, (bytes) => `${uri}: it has ${bytes} bytes`, 'Split the file.');
  }
  const total = sum(files, ({ size }) => size);
  checkLimit(limits, 'batchBytes', total, (bytes) => `The inputs have ${bytes} bytes`, 'Split the batch.');
}
