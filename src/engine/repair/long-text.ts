import { scriptOf } from '../../core/language.ts';
import { type Content, compact, plainText } from '../../core/segment.ts';
import type { Channel } from '../../dispatch/channel.ts';
import { codePointsOf } from '../../providers/kit/measure.ts';
import { needsMarkup } from '../../providers/provider.ts';
import { phraseKey } from '../../store/memory.ts';
import { type CutText, phraseOf, type Unit, unitOf } from '../unit.ts';
import { holdsTerms } from './attempts.ts';
import { balanced, cut } from './cut.ts';
import { shieldTerms, spellTerms } from './terms.ts';

const UNSPACED_SCRIPTS = new Set(['Hans', 'Hant', 'Jpan']);
const UNSPACED_END = /[\u3000-\u9fff\uff00-\uffef]$/;

/** Cuts a text that no request to the channel can hold, and returns a unit for each piece. None if it cannot be cut. */
export function cutIntoPieces(unit: Unit, channel: Channel, project: string): Unit[] {
  const { text, route } = unit;
  // A reviewer must see a draft whole.
  if (unit.reviewOf) return [];
  const stretches = cut(unit.content, {
    fits(piece) {
      const sent = holdsTerms(channel, route) ? piece : shieldTerms(piece).content;
      return channel.capacity.holds(channel.provider.measure({ content: sent }, needsMarkup(sent)));
    },
    endsParagraph: (id) => /\n\s*\n|\u2029/.test(plainText(text.phrase.original({ kind: 'break', id }))),
  });
  if (stretches.length < 2) return [];

  const whole: CutText = { unit, pieces: [], unfinished: 0 };
  for (const stretch of stretches.flatMap(balanced)) {
    const content = spellTerms(stretch, 'source');
    const phrase = phraseOf({ content, syntaxes: text.segment.syntaxes });
    if (phrase) {
      const hash = phraseKey(project, phrase.content);
      const piece = { ...text, phrase, hash, maxLength: undefined, characters: codePointsOf(phrase) };
      whole.pieces.push({ content, unit: unitOf(piece, route, whole) });
    } else {
      whole.pieces.push({ content });
    }
  }
  const units = whole.pieces.flatMap((piece) => piece.unit ?? []);
  whole.unfinished = units.length;
  if (units.length > 0) unit.channel = channel;
  return units;
}

/** Returns the long texts whose last piece is among these finished units, each with its result. */
export function joinPieces(finished: readonly Unit[]): Unit[] {
  const joined: Unit[] = [];
  for (const { pieceOf } of finished) if (pieceOf && --pieceOf.unfinished === 0) joined.push(join(pieceOf));
  return joined;
}

function join({ unit: whole, pieces }: CutText): Unit {
  whole.failure = pieces.find(({ unit }) => unit?.failure)?.unit?.failure;
  if (whole.failure) return whole;

  const spaced = !UNSPACED_SCRIPTS.has(scriptOf(whole.route.target) ?? '');
  const inlines = pieces.flatMap(({ content, unit }, at): Content => {
    const answer = unit?.target ? unit.text.phrase.restore(unit.target) : content;
    const needsSpace = spaced && at < pieces.length - 1 && UNSPACED_END.test(plainText(content));
    return needsSpace ? [...answer, ' '] : answer;
  });
  const warnings = new Map(pieces.flatMap(({ unit }) => unit?.warnings ?? []).map((found) => [found.message, found]));
  whole.target = compact(inlines);
  whole.warnings = warnings.size > 0 ? [...warnings.values()] : undefined;
  whole.origin = 'provider';
  whole.reviewer = pieces.find(({ unit }) => unit?.reviewer)?.unit?.reviewer;
  whole.provider = whole.channel?.provider.name;
  return whole;
}
