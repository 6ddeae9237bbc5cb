// A message gives a cause and then a way out. The engine's ways out are flags, which a server's callers do not have.

/** What a caller can do in place of a flag. Advice about any other is left out. */
const IN_PLACE_OF: Readonly<Record<string, string>> = {
  '--from': 'give the source language',
  '--provider': 'pick another language or provider',
  '--format': 'give the file the extension of its real format',
  '--encoding': 'save the file as UTF-8',
  '--glossary-encoding': 'save the file as UTF-8',
  '--glossary-languages': 'give its two languages',
};

/** The last choice passes over any other quotation, which is a user's text or another program's command. */
const FLAG_OR_COMMAND = /((?<=^| )--(?!limit\b)[a-z][a-z-]*|"wordferry [a-z ]+"|wordferry\.yaml)|"[^"]*"/g;
const SENTENCE_BREAK = /(?<=\.) (?=[A-Z"-])/;
const EARLIER_CLAUSES = /^(.*)(, (?:or |and )?|; )/s;

/** The message with advice that a caller of the API, or a user of the page, can follow. */
export function forCallers(message: string): string {
  if (!/--|wordferry/.test(message)) return message;
  const [cause, ...advice] = message.split(SENTENCE_BREAK);
  return [cause, ...advice.map(withoutFlags)].filter(Boolean).join(' ');
}

/** Replaces a sentence from its first clause that names a flag. */
function withoutFlags(sentence: string): string {
  const mentions = [...sentence.matchAll(FLAG_OR_COMMAND)].filter(([, mention]) => mention);
  if (!mentions[0]) return sentence;
  const [, kept = '', joint = ''] = EARLIER_CLAUSES.exec(sentence.slice(0, mentions[0].index)) ?? [];
  const wayOut = mentions.map(([flag]) => IN_PLACE_OF[flag]).find(Boolean);
  if (wayOut) return `${kept}${joint}${wayOut}.`.replace(/^./, (letter) => letter.toUpperCase());
  // What stands before a bare comma is only a condition, as in "If that is wrong, pass --header".
  return kept && joint !== ', ' ? `${kept}.` : '';
}
