const CODE_SPAN = /```[\s\S]*?(?:```|$)|(`{1,2})[^`]*\1|\\./g;
const TAG = /<(\/?)([A-Za-z][\w:.-]*)(?:\s[^<>]*?)?(\/?)>/g;
const NEEDS_NO_END = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr|p|li|dt|dd|tr|td|th|option)$/i;
const EXPRESSION = /\{\{.*?\}\}|\{%.*?%\}/gs;

/** Why a translated block would break its page or its template, if it would. Its wording is free. */
export function blockFault(source: string, translation: string): string | undefined {
  const [before, after] = [source, translation].map((text) => text.replace(CODE_SPAN, '')) as [string, string];
  const [opened, openedNow] = [openTags(before), openTags(after)];
  for (const name of new Set([...opened.keys(), ...openedNow.keys()])) {
    const surplus = (openedNow.get(name) ?? 0) - (opened.get(name) ?? 0);
    if (surplus !== 0)
      return surplus > 0 ? `Its <${name}> is not closed.` : `It has a </${name}> too many, or lacks a <${name}>.`;
  }
  const unclosed = (text: string): number => text.replace(EXPRESSION, '').split(/\{[{%]/).length;
  if (unclosed(after) > unclosed(before)) return 'A template expression in it is not closed.';
  const known = new Set(variablesIn(before));
  const unknown = known.size > 0 ? variablesIn(after).find((name) => !known.has(name)) : undefined;
  return unknown && `It has {{ ${unknown} }}, which its source lacks.`;
}

/** How many more start tags than end tags there are, by name. */
function openTags(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [, slash, name = '', selfClosing] of text.matchAll(TAG)) {
    if (!selfClosing && !NEEDS_NO_END.test(name)) counts.set(name, (counts.get(name) ?? 0) + (slash ? -1 : 1));
  }
  return counts;
}

function variablesIn(text: string): string[] {
  return Array.from(text.matchAll(/\{\{-?\s*([\p{L}_$][\p{L}\p{N}_$.]*)/gu), ([, name = '']) => name);
}
