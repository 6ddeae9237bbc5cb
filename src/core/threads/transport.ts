interface Port {
  postMessage(messages: unknown[]): void;
  on(event: 'message', listener: (messages: unknown) => void): unknown;
}

interface Transport {
  post(message: unknown): void;
  on(listener: (message: unknown) => void): void;
}

/** Waking another thread costs more than a small call does, so it can `coalesce` the messages of one turn of the event loop. */
export function transportOver(port: Port, coalesce = false): Transport {
  const waiting: unknown[] = [];
  const flush = (): void => port.postMessage(waiting.splice(0));
  return {
    post(message) {
      const isFirst = waiting.push(message) === 1;
      if (!coalesce) flush();
      else if (isFirst) setImmediate(flush);
    },
    on: (listener) =>
      port.on('message', (messages) => {
        for (const message of messages as unknown[]) listener(message);
      }),
  };
}
