import { promisify } from 'node:util';
import grpc from '@grpc/grpc-js';
import { fromProto3JSON, type JSONValue } from 'proto3-json-serializer';
import protobuf from 'protobufjs';
import type { Caller } from '../access/caller.ts';
import { secretIn } from '../access/gate.ts';
import { checkValueCount } from '../bodies.ts';
import type { Limits } from '../jobs/limits.ts';
import { CODES, invalid, type Status, StatusError, statusOf } from '../jobs/status.ts';
import { recordRequest, requestId } from '../monitoring/request-log.ts';
import type { Tls } from '../options.ts';
import type { Services } from '../services.ts';
import { errorDetails } from './error-details.ts';
import { authorise, invoke, resourceOf } from './invoke.ts';
import { RPC_STATUS, RPCS, type Rpc } from './protos.ts';
import type { Fields } from './read-json.ts';

export interface GrpcServer {
  readonly port: number;
  close(graceMs: number): Promise<void>;
}

/** Messages pass through as bytes, so that nothing is decoded for a caller who is not admitted. */
const asBytes = (bytes: Buffer): Buffer => bytes;

export async function serveGrpc(services: Services, address: string, tls: Tls | undefined): Promise<GrpcServer> {
  grpc.setLogVerbosity(grpc.logVerbosity.NONE);
  const server = new grpc.Server({
    'grpc.max_receive_message_length': services.limits.bodyBytes,
    'grpc.max_send_message_length': -1,
  });
  // The second version's copy of a shared service is not registered, since its path is taken.
  for (const rpc of RPCS) server.register(rpc.path, handlerOf(rpc, services), asBytes, asBytes, 'unary');
  const credentials = tls
    ? grpc.ServerCredentials.createSsl(null, [{ private_key: tls.key, cert_chain: tls.cert }])
    : grpc.ServerCredentials.createInsecure();
  return {
    port: await promisify(server.bindAsync.bind(server))(address, credentials),
    async close(graceMs) {
      const cutOff = setTimeout(() => server.forceShutdown(), graceMs);
      await promisify(server.tryShutdown.bind(server))().finally(() => clearTimeout(cutOff));
    },
  };
}

function handlerOf(rpc: Rpc, services: Services): grpc.handleUnaryCall<Buffer, Buffer> {
  return async (call, respond) => {
    const startedAt = performance.now();
    const header = (name: string): unknown => call.metadata.get(name)[0];
    const id = requestId(header('x-request-id'));
    const metadata = new grpc.Metadata();
    metadata.set('x-request-id', id);
    let caller: Caller | undefined;
    let failure: Status | undefined;
    try {
      caller = await services.gate.admit({
        secret: secretIn(header),
        host: call.getHost(),
        origin: header('origin')?.toString(),
      });
      const request = decode(rpc.request, call.request, services.limits);
      authorise(rpc, caller, resourceOf(rpc, request));
      const deadline = Number(call.getDeadline());
      const response = await invoke(rpc, request, { services, caller, api: rpc.api, deadline });
      respond(null, encode(rpc.response, response), metadata);
    } catch (error) {
      failure = statusOf(error);
      if (failure.retryAfterMs) metadata.set('retry-after', String(Math.ceil(failure.retryAfterMs / 1000)));
      const code = CODES[failure.code].grpc;
      // The message travels in two headers, and clients drop a reply whose headers pass 8 KB.
      const message = Buffer.from(failure.message.slice(0, 500)).toString();
      metadata.set('grpc-status-details-bin', encode(RPC_STATUS, { code, message, details: errorDetails(failure) }));
      respond({ code, details: message, metadata });
    }
    const route = `grpc ${rpc.api} ${rpc.name}`;
    recordRequest(services, {
      id,
      route,
      status: failure?.code ?? 'OK',
      ms: performance.now() - startedAt,
      caller,
      failure,
    });
  };
}

function decode(type: protobuf.Type, bytes: Buffer, limits: Limits): Fields {
  const reader = protobuf.Reader.create(bytes);
  const readNumber = reader.uint32.bind(reader);
  let numbers = 0;
  // The decoder reads two numbers for each value: its field's, and its length.
  reader.uint32 = () => {
    checkValueCount(limits, ++numbers / 2);
    return readNumber();
  };
  try {
    return type.toObject(type.decode(reader), { longs: Number, enums: String });
  } catch (error) {
    throw error instanceof StatusError
      ? error
      : invalid(`The request is not a ${type.name}. Check the client's protos.`);
  }
}

function encode(type: protobuf.Type, response: object): Buffer {
  // The round trip drops the fields that are undefined, which the serializer refuses.
  const message = fromProto3JSON(type, JSON.parse(JSON.stringify(response)) as JSONValue);
  return Buffer.from(type.encode(message ?? {}).finish());
}
