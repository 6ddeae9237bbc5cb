import { scriptOf } from '../../core/language.ts';
import { type Content, compact, hasWords, plainText } from '../../core/segment.ts';
import { Phrase } from '../../formats/kit/phrase/phrase.ts';
import { needsMarkup } from '../../providers/provider.ts';
import { balanced, cut } from '../phrase/cut.ts';
import { shieldTerms, spellTerms } from '../phrase/terms.ts';
import type { Need } from './need.ts';
import { holdsTerms } from './purchase.ts';
import type { Lane, Outcome } from './route.ts';

const UNSPACED_SCRIPTS = new Set(['Hans', 'Hant', 'Jpan']);
const UNSPACED_END = /[\u3000-\u9fff\uff00-\uffef]$/;

/** Cuts a text that no request can hold, has each piece translated, and joins them. Undefined if it cannot be cut. */
export async function inPieces(
  { query, content, route }: Need,
  lane: Lane,
  resolve: (piece: Phrase) => Promise<Outcome>,
): Promise<Outcome | undefined> {
  const { provider, capacity } = lane.channel;
  const pieces = cut(content, {
    fits(piece) {
      const sent = holdsTerms(lane, route) ? piece : shieldTerms(piece).content;
      return capacity.holds(provider.measure({ content: sent }, needsMarkup(sent)));
    },
    endsParagraph: (id) => /\n\s*\n|\u2029/.test(plainText(query.phrase.original({ kind: 'break', id }))),
  });
  if (pieces.length < 2) return undefined;

  const parts = pieces.flatMap(balanced).map((part) => spellTerms(part, 'source'));
  const outcomes = await Promise.all(
    parts.map(async (part): Promise<Outcome> => {
      const phrase = hasWords(part) ? new Phrase(part) : undefined;
      if (!phrase || !hasWords(phrase.content)) return { answer: part };
      const outcome = await resolve(phrase);
      return { ...outcome, answer: outcome.answer && phrase.restore(outcome.answer) };
    }),
  );
  const failed = outcomes.find(({ failure }) => failure);
  if (failed) return failed;

  const spaced = !UNSPACED_SCRIPTS.has(scriptOf(route.target) ?? '');
  const joined = outcomes.flatMap(({ answer = [] }, at): Content => {
    const needsSpace = spaced && at < parts.length - 1 && UNSPACED_END.test(plainText(parts[at] ?? []));
    return needsSpace ? [...answer, ' '] : answer;
  });
  const warnings = new Set(outcomes.flatMap((outcome) => outcome.warnings?.split('\n') ?? []));
  return { answer: compact(joined), warnings: [...warnings].join('\n') || undefined };
}
