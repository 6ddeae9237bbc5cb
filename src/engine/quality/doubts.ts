import type { Content } from '../../core/segment.ts';
import { findQualityWarnings, type Languages } from './warnings.ts';

/** The messages of an answer's quality warnings. */
export function findDoubts(source: Content, answer: Content, languages: Languages): string[] {
  return findQualityWarnings(source, answer, languages).map(({ message }) => message);
}
