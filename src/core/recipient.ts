/**
 * Takes the result of work that ends later, as the two functions of a promise do. A job has tens of thousands of texts
 * waiting at a time, and a chain of promises for each weighs several times as much as the text.
 */
export interface Recipient<Value> {
  resolve(value: Value): void;
  reject(reason: unknown): void;
}

/** As in a chain of promises, what a recipient throws becomes its own failure, and not its caller's. */
export function hand<Value>(recipient: Recipient<Value>, value: Value): void {
  try {
    recipient.resolve(value);
  } catch (error) {
    recipient.reject(error);
  }
}

/** For the rare steps, which read better with `await`. */
export function promised<Value>(start: (recipient: Recipient<Value>) => void): Promise<Value> {
  return new Promise((resolve, reject) => start({ resolve, reject }));
}
