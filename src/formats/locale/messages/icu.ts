import type { Message } from './dialect.ts';
import { type MessagePart, spellIcu } from './icu-syntax.ts';
import { selectingMessage } from './selection.ts';
import type { Label } from './sentence.ts';

/** An ICU message with selectors. Its translation keeps the source's spacing round the branches. */
export function icuMessage(text: string, parts: readonly MessagePart[], label: Label): Message {
  // A file that doubles no apostrophe may be for a reader that would show both.
  const apostrophe = text.includes("''") ? "''" : '’';
  return selectingMessage(text, parts, label, {
    addsExactOne: true,
    sentence: (pieces, within) => spellIcu(pieces, within, apostrophe),
    selector({ head, tail, branches: sources }, branches) {
      const spacing = [...sources.values()];
      const written = branches.map(([key, branch], at) => {
        const { before, after } = spacing[Math.min(at, spacing.length - 1)] ?? {};
        return `${before}${key}${after}{${branch}}`;
      });
      return head + written.join('') + tail;
    },
  });
}
