import { bytesInput } from '../../src/formats/kit/input.ts';
import { Phrase } from '../../src/formats/kit/phrase/phrase.ts';
import { outsidePlaceholders } from '../../src/formats/locale/messages/tokens.ts';
import { chooseFormat } from '../../src/formats/registry.ts';
import { roundTrip } from './formats.ts';

const shoutText = (text, syntaxes) => outsidePlaceholders(text, (words) => words.toUpperCase(), syntaxes);

/** A translation into capitals, which leaves placeholders as the engine does. */
const shout = (content, { syntaxes }) =>
  content.map((inline) => (typeof inline === 'string' ? shoutText(inline, syntaxes) : inline));

/** A translation that changes each stretch of text that the engine would send. */
export const throughPhrase = (change) => (content, segment) => {
  const phrase = new Phrase(content, segment.syntaxes);
  return phrase.restore(phrase.content.map((inline) => (typeof inline === 'string' ? change(inline) : inline)));
};

/** A segment's content, with `¤` for each code. */
const shown = (content) => content.map((inline) => (typeof inline === 'string' ? inline : '¤')).join('');

/** A translation that looks each segment up by `shown`. In an answer, `¤2` is the source's second code. */
export const dictionary = (answers) => (content) => {
  const codes = content.filter((inline) => typeof inline !== 'string');
  return answers[shown(content)]?.split(/¤(\d)/).map((part, at) => (at % 2 ? codes[part - 1] : part));
};

/** Translates a file whose name picks its format, into Russian by default. */
export async function localize(name, data, { translate = shout, format, ...settings } = {}) {
  const entry = await chooseFormat(bytesInput(name, data), { name: format });
  const result = await roundTrip(await entry.load(), data, translate, { name, ...settings });
  return { ...result, sent: result.segments.map(({ content }) => shown(content)) };
}
