import type { Page } from '../../store/rows.ts';
import { invalid } from '../jobs/status.ts';

export interface ListRequest {
  readonly parent?: string;
  readonly pageSize?: number;
  readonly pageToken?: string;
  readonly filter?: string;
}

const DEFAULT_SIZE = 100;
const LARGEST_SIZE = 1000;

/** A token is the id of the last row given, so rows that come or go never shift a page. */
export async function pageOf<Row extends { readonly id: number }>(
  { pageSize = 0, pageToken = '' }: ListRequest,
  list: (page: Page) => Promise<readonly Row[]>,
): Promise<{ rows: Row[]; nextPageToken: string | undefined }> {
  if (pageSize < 0) throw invalid('pageSize cannot be negative. Leave it out for the default.');
  const after = pageToken && /^after (\d{1,15})$/.exec(Buffer.from(pageToken, 'base64url').toString())?.[1];
  if (after === undefined)
    throw invalid('pageToken is not one that this server gave. Use the nextPageToken of the page before.');
  const size = Math.min(pageSize || DEFAULT_SIZE, LARGEST_SIZE);
  const found = await list({ after: Number(after), limit: size + 1 });
  const rows = found.slice(0, size);
  return {
    rows,
    nextPageToken: found.length > size ? Buffer.from(`after ${rows.at(-1)?.id}`).toString('base64url') : undefined,
  };
}
