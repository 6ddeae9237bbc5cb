import { textContent, type XmlElement } from '../../kit/xml.ts';
import { unicodeEscape } from '../layout.ts';
import { embed } from '../messages/embedded.ts';
import { xmlContent } from '../xml-edits.ts';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t' };
const SPELLINGS: Readonly<Record<string, string>> = { '\n': '\\n', '\t': '\\t' };

/** A resource's text as Android reads it: escapes resolved, and white space collapsed outside double quotes. */
export function readString(source: string, element: XmlElement): string {
  // A space that may be dropped stands as a noncharacter until the end.
  const soft = '\uFDD2';
  let quoted = false;

  const unquote = (text: string): string =>
    text.replace(/\\u([\da-fA-F]{4})|\\(.)|"|[ \t\r\n]+/gs, (found, hex?: string, letter?: string) => {
      if (hex) return String.fromCharCode(Number.parseInt(hex, 16));
      if (letter) return ESCAPES[letter] ?? letter;
      if (found !== '"') return quoted ? found : soft;
      quoted = !quoted;
      return '';
    });

  const read = (parent: XmlElement): string => {
    const parts = parent.children.map((node) => {
      const raw = source.slice(node.start, node.end);
      if (node.kind === 'other') return embed('mark', raw);
      if (node.kind !== 'element') return unquote(node.text);
      if (node.localName === 'br') return embed('break', raw);
      if (node.localName === 'g' || node.children.length === 0) return embed('word', raw);
      const [open, close] = [source.slice(node.start, node.innerStart), source.slice(node.innerEnd, node.end)];
      return embed('open', open) + read(node) + embed('close', close);
    });
    return parts.join('');
  };
  return read(element).replace(/\uFDD2+/g, (run, at: number, all: string) =>
    at === 0 || at + run.length === all.length ? '' : ' ',
  );
}

/** Why Android's resource compiler would refuse an element's text, if it would. */
export function stringFault(element: XmlElement): string | undefined {
  const written = textContent(element);
  if (/(?<!\\)(?:\\\\)*\\u(?![\da-f]{4})/i.test(written)) return 'A \\u needs four hex digits.';
  const unquoted = written.replace(/\\./gs, '').replace(/"[^"]*(?:"|$)/g, '');
  return unquoted.includes("'") ? "It has a bare apostrophe. Write \\' or ’." : undefined;
}

/** The content for an element like `model`. */
export function writeString(message: string, source: string, model: XmlElement): string {
  const raw = source.slice(model.innerStart, model.innerEnd);
  const quoted = /^\s*"/.test(raw) && /[^\\]"\s*$/.test(raw) && model.children.length === 1;
  const hard = '\uFDD2';
  const spaced = quoted ? message : message.replace(/^ | $|(?<= ) /g, hard);
  const content = xmlContent(spaced, model, (text) =>
    text
      .replace(/[\\"'\n\t]|^[@?]/g, (found) => (quoted && found === "'" ? found : (SPELLINGS[found] ?? `\\${found}`)))
      .replace(/\p{Cc}/gu, unicodeEscape)
      .replaceAll(hard, unicodeEscape(' ')),
  );
  if (quoted) return `"${content}"`;
  return raw.slice(0, raw.length - raw.trimStart().length) + content + raw.slice(raw.trimEnd().length || raw.length);
}
