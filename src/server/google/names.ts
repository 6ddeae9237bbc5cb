import type { Scope } from '../../store/rows.ts';
import { projectFor } from '../access/caller.ts';
import { invalid } from '../jobs/status.ts';
import type { Call } from './method.ts';

/** A resource's name, taken apart. One without a location is in `global`. */
export interface Name extends Scope {
  /** The project and the location as they were written, to build the names in the reply with. */
  readonly parent: string;
  /** One for each collection. */
  readonly ids: readonly string[];
}

export const GLOBAL = 'global';

const PARENT = /^projects\/([^/]+)(?:\/locations\/([\w-]{1,63}))?(?=\/|$)/;
const ID = /^[\p{L}\p{N}_.-]{1,128}$/u;

/** Reads `projects/P/locations/L/` and an id for each of `collections`. It refuses another project's name. */
export function parseName({ caller }: Call, field: string, name: string | undefined, ...collections: string[]): Name {
  const [parent = '', project, location = GLOBAL] = PARENT.exec(name ?? '') ?? [];
  const parts = name?.slice(parent.length).replace(/\/$/, '').split('/').slice(1) ?? [];
  const ids = parts.filter((_, at) => at % 2 === 1);
  const fits =
    parts.length === 2 * collections.length && collections.every((collection, at) => parts[2 * at] === collection);
  if (project && fits && ids.every((id) => ID.test(id)))
    return { project: projectFor(caller, project), location, parent, ids };
  const form = ['projects/PROJECT/locations/LOCATION', ...collections.map((collection) => `${collection}/ID`)].join(
    '/',
  );
  const hint = collections.length > 0 ? ', where an id is letters, digits, dots, dashes and underscores' : '';
  throw invalid(`${field} is ${name ? `"${name}"` : 'missing'}. Write it as ${form}${hint}.`);
}

/** A name that a request mentions must be in the request's own project and location. */
export function parseNameIn(
  scope: Name,
  call: Call,
  field: string,
  name: string | undefined,
  ...collections: string[]
): Name {
  const parsed = parseName(call, field, name, ...collections);
  if (parsed.project === scope.project && parsed.location === scope.location) return parsed;
  throw invalid(
    `${field} is in ${parsed.parent}, and the request in ${scope.parent}. Use the same project and location for both.`,
  );
}

/** The number of a row that an id stands for. No row has the number 0. */
export function numberIn(id: string | undefined): number {
  return /^\d{1,15}$/.test(id ?? '') ? Number(id) : 0;
}
