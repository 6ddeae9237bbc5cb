// The entry point `wordferry/server`.
export type { Limits } from './jobs/limits.ts';
export type { LogLevel, ServerOptions, Tls, WorkOptions } from './options.ts';
export { createServer, type Server } from './server.ts';
