import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { sum } from '../../core/collections.ts';
import { formatCount } from '../../core/numbers.ts';
import { filesUnder } from '../../store/stored-files.ts';
import { projectOf } from '../access/guard.ts';
import { howToRaise } from '../jobs/limits.ts';
import { StatusError } from '../jobs/status.ts';
import type { Services } from '../services.ts';
import { newId, projectFolder, safeName, uploadUri } from './storage.ts';
import type { Upload } from './types.ts';

export const uploadId = z
  .string()
  .regex(/^[\da-f]{18}(?:\/(?!\.\.?(?:\/|$))[^/\\*]+)+$/, 'it must be the id that an upload was given');

const query = z.object({
  name: z.string().min(1).max(1000),
  folder: z
    .string()
    .max(500)
    .default('')
    .describe('The folders that it lies in, which a zip of its translations keeps'),
});

export function uploadRoute(app: FastifyInstance, { store, buckets, limits }: Services): void {
  // The body is streamed into the store, and never held.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _body, done) => done(null));

  const summary = 'Keeps the body as a file, to translate or to read a glossary from';
  app.post('/api/uploads', { config: { role: 'user', summary, query } }, async (request): Promise<Upload> => {
    const project = projectOf(request);
    const { name: typed, folder } = query.parse(request.query);
    const name = [...folder.split('/').filter(Boolean), typed].map(safeName).join('/');
    const roomLeft = async (): Promise<number> =>
      limits.storedBytes - sum(await filesUnder(store.db, projectFolder(project)), ({ size }) => size);
    const checkSize = (size: number, room: number): void => {
      if (size <= Math.min(room, limits.uploadBytes)) return;
      const reason =
        size > limits.uploadBytes
          ? `it is over the limit of ${formatCount(limits.uploadBytes)} bytes. Split it. ${howToRaise('uploadBytes')}`
          : `the project's storage is full until older files expire. ${howToRaise('storedBytes')}`;
      throw new StatusError('INVALID_ARGUMENT', `${name}: ${reason}`, { httpStatus: 413 });
    };
    const room = await roomLeft();
    checkSize(Number(request.headers['content-length'] ?? 0), room);

    const id = `${newId()}/${name}`;
    const output = buckets.output(uploadUri(project, id));
    let size = 0;
    try {
      for await (const chunk of request.raw.iterator({ destroyOnReturn: false })) {
        size += chunk.length;
        checkSize(size, room);
        await output.write(chunk);
      }
      // Other uploads may have ended meanwhile.
      checkSize(size, await roomLeft());
      await output.commit();
    } finally {
      await output.discard();
    }
    return { id, name, size };
  });
}
