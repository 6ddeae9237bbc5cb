import { decodeXML } from 'entities/decode';
import { expand } from './embedded.ts';

const VARIABLE = /^[{%$]/;
/** ICU's `#`, which is held as a plural argument of its own. */
const PLURAL_COUNT = /^\{\s*([^\s,]+)\s*,.*\{#\}\}$/s;

/**
 * What a token stands for, for a language model: a variable as it is written, or what an element of XLIFF or Android says
 * of itself. Undefined for anything else, such as text that is protected from translation.
 */
export function nameOfToken(token: string): string | undefined {
  const raw = expand(token, String);
  if (VARIABLE.test(raw)) return raw.replace(PLURAL_COUNT, '{$1}');
  const startTag = /^<(?:[^"'>]|"[^"]*"|'[^']*')*>/.exec(raw)?.[0] ?? '';
  const attribute = (name: string): string | undefined => {
    const value = new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`).exec(startTag)?.[2];
    return value && decodeXML(value);
  };
  const id = attribute('id');
  const name = attribute('equiv-text') ?? attribute('disp') ?? (id && /\p{L}{2}/u.test(id) ? id : undefined);
  const example = attribute('example');
  return name && example ? `${name}, such as ${example}` : name;
}
