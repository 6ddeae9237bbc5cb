import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';

/**
 * Stands before a server. `proxy.fault(request)` may give a status or `{ status, headers, body }` to answer with, or:
 * - 'reset' drops the connection, and 'hang' never answers.
 * - 'cut' drops it within the reply's body, and 'stall' falls silent there.
 * - 'garble' turns the request's first "new" into "mew".
 */
export async function startFaultyProxy(target) {
  const server = createServer(async (request, response) => {
    const fault = proxy.fault(request);
    if (fault === 'reset') return request.socket.destroy();
    if (fault === 'hang') return request.resume();
    if (fault && typeof fault !== 'string') {
      const { status = fault, headers, body } = fault;
      return request.resume().on('end', () => response.writeHead(status, headers).end(body));
    }
    const { method, headers, url: path } = request;
    const onward = forward(target, { method, headers, path }, (reply) => {
      response.writeHead(reply.statusCode, reply.headers);
      if (fault !== 'cut' && fault !== 'stall') return reply.pipe(response);
      reply.once('data', (chunk) =>
        response.write(chunk.subarray(0, 1), () => fault === 'cut' && request.socket.destroy()),
      );
    });
    onward.on('error', () => request.socket.destroy());
    if (fault !== 'garble') return request.pipe(onward);
    onward.end((await buffer(request)).toString('latin1').replace('new', 'mew'), 'latin1');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = {
    url: `http://127.0.0.1:${server.address().port}`,
    fault: (_request) => undefined,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
  return proxy;
}
