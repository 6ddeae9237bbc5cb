import type { IncomingMessage } from 'node:http';
import { formatCount } from '../core/numbers.ts';
import { howToRaise, type Limits } from './jobs/limits.ts';
import { overLimit, StatusError } from './jobs/status.ts';

/** A body that has begun to arrive. */
interface Arrival {
  size: number;
  refuse(error: Error): void;
}

/** Reads requests' bodies into memory, and holds each of them, and all of them together, to a limit. */
export class BodyReader {
  readonly #limits: Limits;
  /** The one that has been silent longest comes first. */
  readonly #arrivals = new Set<Arrival>();
  #size = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  read(request: IncomingMessage): Promise<Buffer> {
    if (Number(request.headers['content-length']) > this.#limits.bodyBytes) return Promise.reject(this.#tooLarge());
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      const release = (): Buffer[] => {
        request.off('data', add).off('end', end).off('error', refuse);
        if (this.#arrivals.delete(arrival)) this.#size -= arrival.size;
        return chunks.splice(0);
      };
      const add = (chunk: Buffer): void => {
        chunks.push(chunk);
        this.#grow(arrival, chunk.length);
      };
      const end = (): void => resolve(Buffer.concat(release()));
      const refuse = (error: Error): void => {
        release();
        reject(error);
      };
      const arrival = { size: 0, refuse };
      request.on('data', add).on('end', end).on('error', refuse);
    });
  }

  /** When there is no room, bodies that have stalled give way to those that are still moving. */
  #grow(arrival: Arrival, bytes: number): void {
    const { bodyBytes, arrivingBytes } = this.#limits;
    arrival.size += bytes;
    this.#size += bytes;
    this.#arrivals.delete(arrival);
    this.#arrivals.add(arrival);
    if (arrival.size > bodyBytes) arrival.refuse(this.#tooLarge());
    for (const quietest of this.#arrivals) {
      if (this.#size <= Math.max(arrivingBytes, bodyBytes)) return;
      const message = 'The server is receiving too much at once. Send the request again in a moment.';
      quietest.refuse(new StatusError('UNAVAILABLE', message, { diagnosticCode: 'server-busy' }));
    }
  }

  #tooLarge(): StatusError {
    const cause = `The body is over the limit of ${formatCount(this.#limits.bodyBytes)} bytes.`;
    return overLimit(`${cause} Split it, or use a batch. ${howToRaise('bodyBytes')}`, 413);
  }
}
