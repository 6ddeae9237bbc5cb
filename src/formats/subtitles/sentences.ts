import { endsSentence } from '../text/wrap.ts';
import { isPinned, type Line } from './lines.ts';

/** After a longer silence, in seconds, words are not moved between cues. */
const LONGEST_PAUSE = 2;
/** Captions with no punctuation at all are cut into texts of about this length. */
const LONGEST_SENTENCE = 400;

const NEW_TURN = /[-‐–—♪♫]|>>|&gt;&gt;/;
const SPEAKER = /^[\p{Lu}\d .'-]{2,24}:/u;
const SOUND_START = /^[[(（]/;
const SOUND = /^[[(（].*[\])）]$/;
const LATIN_ONLY = /^[\P{L}\p{Script=Latin}]*$/u;

/**
 * Groups lines into what is translated together: a sentence, even if it runs over several cues.
 * `looksAlike` is the format's own condition for words to move between two lines.
 */
export function sentencesOf(
  lines: readonly Line[],
  looksAlike: (last: Line, next: Line) => boolean = () => true,
): Line[][] {
  const isPunctuated = lines.filter(({ text }) => endsSentence(text)).length * 8 >= lines.length;
  const sentences: Line[][] = [];
  let length = 0;
  for (const line of lines) {
    const sentence = sentences.at(-1) ?? [];
    const last = sentence.at(-1);
    const inOneCue = last?.cue === line.cue;
    const goesOn =
      last &&
      looksAlike(last, line) &&
      continues(last, line) &&
      length < LONGEST_SENTENCE * (inOneCue ? 2 : 1) &&
      (inOneCue || crossesCues(sentence, line, isPunctuated));
    if (goesOn) sentence.push(line);
    else sentences.push([line]);
    length = (goesOn ? length : 0) + line.text.length;
  }
  return sentences;
}

function continues(last: Line, next: Line): boolean {
  const trailsOff = /(?:\.\.\.|…)$/.test(last.text) && /^(?:\.\.\.|…)?\s*\p{Ll}/u.test(next.text);
  if (endsSentence(last.text) && !trailsOff) return false;
  if (NEW_TURN.test(next.lead.replace(/<[^<>]*>/g, '')) || SPEAKER.test(next.text)) return false;
  if (SOUND.test(last.text) || SOUND_START.test(next.text)) return false;
  // Bilingual subtitles alternate between two scripts.
  if (LATIN_ONLY.test(last.text) !== LATIN_ONLY.test(next.text)) return false;
  // Each line keeps its own tags, so words may only move between lines that look alike and have one speaker.
  const [before, after] = [tagsIn(last.lead), tagsIn(next.lead)];
  return before === after || (after === '' && !last.tail.includes('</'));
}

function tagsIn(lead: string): string {
  return lead.match(/<[A-Za-z][^<>]*>/g)?.join('') ?? '';
}

function crossesCues(sentence: readonly Line[], next: Line, isPunctuated: boolean): boolean {
  const last = sentence.at(-1) as Line;
  const pause = next.cue.from - last.cue.to;
  // Cues that overlap are two speakers, and a repeated line is a caption that rolls up.
  if (pause > LONGEST_PAUSE || pause < -0.2 || last.text === next.text) return false;
  if (isPinned(next) || sentence.some(isPinned)) return false;
  return isPunctuated || last.text.endsWith(',') || !/^\p{Lu}/u.test(next.text);
}
