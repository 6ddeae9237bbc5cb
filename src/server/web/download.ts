import type { FastifyReply } from 'fastify';

/** Whatever the file holds, a browser only saves it. */
export function asDownload(reply: FastifyReply, name: string): FastifyReply {
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return reply
    .type('application/octet-stream')
    .header('content-disposition', `attachment; filename*=UTF-8''${encoded}`);
}
