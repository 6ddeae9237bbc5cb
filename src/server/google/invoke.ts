import type protobuf from 'protobufjs';
import type { Role } from '../../store/keys.ts';
import { type Caller, checkRole, projectFor } from '../access/caller.ts';
import { StatusError } from '../jobs/status.ts';
import { BINDINGS } from './bindings.ts';
import type { Call, Method } from './method.ts';
import { ADAPTIVE_METHODS } from './methods/adaptive.ts';
import { BATCH_METHODS } from './methods/batches.ts';
import { DATASET_FILE_METHODS } from './methods/dataset-files.ts';
import { DATASET_METHODS } from './methods/datasets.ts';
import { DOCUMENT_METHODS } from './methods/document.ts';
import { ENTRY_METHODS } from './methods/entries.ts';
import { GLOSSARY_METHODS } from './methods/glossaries.ts';
import { OPERATION_METHODS } from './methods/operations.ts';
import { TEXT_METHODS } from './methods/text.ts';
import type { Rpc } from './protos.ts';
import { type Fields, fieldNamed } from './read-json.ts';

const METHODS: Readonly<Record<string, Method>> = {
  ...TEXT_METHODS,
  ...DOCUMENT_METHODS,
  ...BATCH_METHODS,
  ...OPERATION_METHODS,
  ...GLOSSARY_METHODS,
  ...ENTRY_METHODS,
  ...ADAPTIVE_METHODS,
  ...DATASET_METHODS,
  ...DATASET_FILE_METHODS,
};

/** Undefined for a method that is not served. */
export function roleFor({ name }: Rpc): Role | undefined {
  return METHODS[name]?.role;
}

/** The name of the resource that a request is about, which is where REST would have put it in the path. */
export function resourceOf(rpc: Rpc, request: Fields): string {
  const [first = '', second] = BINDINGS.find((binding) => binding.rpc === rpc)?.variable.split('.') ?? [];
  const value = request[(fieldNamed(rpc.request, first) as protobuf.Field | undefined)?.name ?? ''];
  return String((second ? (value as Fields | undefined)?.[second] : value) ?? '');
}

export function authorise(rpc: Rpc, caller: Caller, resource: string): void {
  checkRole(caller, roleFor(rpc) ?? 'viewer');
  projectFor(caller, /^projects\/([^/]+)/.exec(resource)?.[1]);
}

export async function invoke(rpc: Rpc, request: Fields, call: Call): Promise<object> {
  const method = METHODS[rpc.name];
  if (!method)
    throw new StatusError('UNIMPLEMENTED', `Wordferry does not serve ${rpc.name}. /openapi.json lists what it does.`);
  return method.run(request as never, call);
}
