/** A stretch of text that a program, not a reader, depends on. */
export interface Placeholder {
  readonly start: number;
  readonly end: number;
  /** `open` and `close` are tags, which pair up by `name`. */
  readonly kind: 'word' | 'break' | 'open' | 'close';
  readonly name?: string;
}

// Every repetition is bounded or cannot start again inside itself, so a scan takes linear time.
const VARIABLES = [
  /\{\{\{?[^{}]{0,200}\}\}\}?/u, // {{name}}
  /\{%[^{}]{0,200}%\}/u, // {% if name %}
  /[%$#]?\{ ?[\p{L}\p{N}_$@.[\]-]{0,80} ?(?:[:!,|][^{}\n]{0,80})?\}/u, // {name}, %{name}, ${name}, {0:N2}
  /\$t\((?:[^()]|\([^()]{0,200}\)){1,200}\)/u, // $t(key)
  /%(?:\d{1,2}\$|\(\w[^()\s]{0,80}\)|<\w{1,80}>)[-+#0,]?\d{0,3}(?:\.\d{1,3})?(?:ll?|h)?[A-Za-z@]/u, // %1$s, %(name)s
  /%[A-Z][A-Z\d_]{1,80}%|\$[A-Za-z]\w{0,80}\$/u, // %NAME%, $NAME$
  /(?<!\d)%[-+#0]?\d{0,3}(?:\.\d{1,3})?(?:ll?|h|z)?(?:[sd@]|[A-Za-z](?![A-Za-z]))/u, // %s, %.2f, %Y
  /(?<!\d)%(?:[-+#0,]?\d{0,3}\.(?:\d{1,3}|\*)l?[efgs]|,d|llu)/u, // %.1fMB, %.*s, %,d
  /%[sd](?![A-Za-z])|%%|(?<!\d)%\d{1,2}(?!\d)/u, // 10%s, %%, %1
  /__[\p{L}\p{N}][\p{L}\p{N}_.-]{0,80}?__/u, // __name__
  /&(?:[A-Za-z][A-Za-z\d]{1,30}|#\d{1,7}|#[xX][\dA-Fa-f]{1,6});/u, // &nbsp;
  /(?<![\w.+-])(?:mailto:)?[\w.+-]{1,64}@[A-Za-z\d-]{1,63}(?:\.[A-Za-z\d-]{1,63}){1,8}/u, // team@example.com
];

// Chinese and Japanese put no space after an address.
const ADDRESS = /(?<![A-Za-z\d])(?:[A-Za-z][A-Za-z\d+]{1,15}:\/\/|www\.)[^\s<>"«»“”\u3000-\u9fff\uff00-\uffef]+/u;
const BREAK = /(?<!\s)\s*[\n\r\t\v\f\u2028\u2029]\s*/u;
// One attribute must have a value, or "<your name here>" would be a tag.
const TAG =
  /<(?<slash>\/?)(?<name>[A-Za-z][\w:.-]{0,80}|\d{1,3})(?:\s(?=[^<>]{0,2000}=)(?:"[^"<]{0,2000}"|'[^'<]{0,2000}'|[^<>"']){1,2000}?|\s?)(?<empty>\/?)>/u;

const PLACEHOLDER = new RegExp(
  [
    `(?<address>${ADDRESS.source})`,
    `(?<break>${BREAK.source})`,
    TAG.source,
    ...VARIABLES.map(({ source }) => source),
  ].join('|'),
  'gu',
);
const MAY_HOLD_ONE = /[{%$<&@\n\r\t\v\f\u2028\u2029]|__|:\/\/|www\./;
const BREAKING_TAG = /^(?:br|hr|p|div|li|ul|ol|tr|td|th|h[1-6])$/i;

/** Variables, tags, addresses and line breaks, in order. */
export function findPlaceholders(text: string): Placeholder[] {
  if (!MAY_HOLD_ONE.test(text)) return [];
  return Array.from(text.matchAll(PLACEHOLDER), (match): Placeholder => {
    const { address, break: gap, name, slash, empty } = match.groups ?? {};
    const start = match.index;
    const end = start + (address ? withoutTrailingPunctuation(address) : match[0]).length;
    if (gap || (name && BREAKING_TAG.test(name))) return { start, end, kind: 'break' };
    if (name && !empty) return { start, end, kind: slash ? 'close' : 'open', name };
    return { start, end, kind: 'word' };
  });
}

/** A full stop or a bracket after an address belongs to the sentence, unless the address opened that bracket. */
function withoutTrailingPunctuation(address: string): string {
  let end = address.length;
  while (end > 0) {
    const last = address.charAt(end - 1);
    const opener = { ')': '(', ']': '[', '}': '{' }[last];
    if (opener ? address.includes(opener) : !".,;:!?'’…*".includes(last)) break;
    end--;
  }
  return address.slice(0, end);
}
