// By its type, or by its shape where the type is misspelled.
const SELECTOR = /\{\s*[^\s{},]+\s*,\s*(?:(?:plural|selectordinal|select)\s*,|\w+\s*,\s*(?:=\d+|zero|one|other)\s*\{)/;

/** Whether a text holds an ICU `plural` or `select`. It tells without loading the parser. */
export function hasSelector(message: string): boolean {
  return message.includes('{') && SELECTOR.test(message);
}
