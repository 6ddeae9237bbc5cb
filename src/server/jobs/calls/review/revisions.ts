// What a correction, or its withdrawal, makes of one segment's record.
import type { Diagnostic } from '../../../../core/diagnostics.ts';
import { type Content, plainText, sameContent } from '../../../../core/segment.ts';
import { checkLengthLimit, lengthLimits } from '../../../../engine/hints/length-limit.ts';
import { findQualityWarnings } from '../../../../engine/quality/warnings.ts';
import { phraseOf } from '../../../../engine/unit.ts';
import type { Phrase } from '../../../../formats/kit/phrase/phrase.ts';
import { loadStemmer } from '../../../../glossary/match/stemmer.ts';
import { missingTerms } from '../../../../glossary/match/verify.ts';
import { checkedTranslation } from '../../../../memory/typed-codes.ts';
import type { SegmentChange, SegmentRecord, Wording } from '../../records/segments.ts';
import type { RecordedOutput } from './recording.ts';

/** The limit that a segment's file or its note sets. */
export const lengthLimitOf = lengthLimits(undefined);

/** Only segments with words are stored, so each has a phrase. */
export function phraseIn({ segment }: SegmentRecord): Phrase {
  return phraseOf(segment) as Phrase;
}

/** What a person typed, in the phrase's codes, or why it cannot be used. */
export function checkedFor(record: SegmentRecord, typed: Content): Content | string {
  const phrase = phraseIn(record);
  return checkedTranslation(phrase.content, typed, phrase.labels());
}

/** New wording is checked as a machine's is. To approve a wording as it stands dismisses its warnings. */
export async function corrected(
  record: SegmentRecord,
  answer: Content,
  author: string | undefined,
  output: RecordedOutput,
): Promise<SegmentRecord> {
  const isSame = record.answer !== undefined && sameContent(record.answer, answer);
  const diagnostics = isSame ? [] : await warningsAbout(answer, record, output);
  return revised(record, { answer, origin: 'approved', diagnostics }, isSame ? 'approved' : 'edited', author);
}

/** Goes back to what the batch wrote, which nobody then vouches for. */
export function withdrawn(record: SegmentRecord, author: string | undefined): SegmentRecord {
  const original = originalOf(record);
  const origin = original.origin === 'approved' ? 'memory' : original.origin;
  return { ...revised(record, { ...original, origin }, 'withdrawn', author), isForPlace: false };
}

function revised(
  record: SegmentRecord,
  { answer, origin, provider, diagnostics }: Wording,
  kind: SegmentChange['kind'],
  author: string | undefined,
): SegmentRecord {
  const change = { kind, author, time: Date.now(), before: kind === 'approved' ? undefined : record.answer };
  return {
    ...record,
    answer,
    translation: answer && phraseIn(record).restore(answer),
    origin,
    provider,
    diagnostics,
    original: originalOf(record),
    changes: [...(record.changes ?? []), change],
  };
}

function originalOf({ original, answer, origin, provider, diagnostics }: SegmentRecord): Wording {
  return original ?? { answer, origin, provider, diagnostics };
}

async function warningsAbout(
  answer: Content,
  record: SegmentRecord,
  { language, reading }: RecordedOutput,
): Promise<Diagnostic[]> {
  const stemmer = record.terms.length > 0 ? await loadStemmer(language) : undefined;
  const missing = missingTerms(record.terms, plainText(answer), { language, contextual: true, stemmer });
  return [
    ...findQualityWarnings(phraseIn(record).content, answer, { source: reading.from, target: language }),
    ...missing.map(({ target }) => ({ code: 'term-missing', message: `It lacks the glossary's term "${target}".` })),
    checkLengthLimit(answer, lengthLimitOf(record.segment)),
  ].filter((warning) => warning !== undefined);
}
