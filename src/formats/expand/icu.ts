import { plainText, type Segment } from '../../core/segment.ts';
import { icuMessage } from '../locale/messages/icu.ts';
import { parseIcu } from '../locale/messages/icu-syntax.ts';
import { hasSelector } from '../locale/messages/selector-sign.ts';
import type { Composer } from './composer.ts';

/** A plain text that is an ICU message gets whole sentences and the target's plural forms, as in a locale file. */
export function composerOfIcu(segment: Segment): Composer | undefined {
  const { content, id, note, key, syntaxes = [] } = segment;
  const text = plainText(content);
  if (!hasSelector(text)) return undefined;
  const parts = content.length === 1 && syntaxes.includes('strings') && parseIcu(text);
  if (parts) {
    const message = icuMessage(text, parts, { id, note, key, syntaxes });
    return (translation) => [message.translate(translation)];
  }
  // Markup cannot be copied into each branch, so only the keywords are kept from translation.
  const inner = { ...segment, syntaxes: [...syntaxes, 'icu'] };
  return (translation) => {
    const message = 'its ICU message was translated branch by branch, with no plural forms added. Check it.';
    translation.warn(message, id, { code: 'icu-in-pieces' });
    return translation.of(inner);
  };
}
