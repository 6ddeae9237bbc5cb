import type { Content } from '../../core/segment.ts';
import { findPlaceholders } from '../../formats/placeholders.ts';
import { findDoubts } from '../../quality/doubts.ts';
import { findDamage, tidy } from '../../quality/structure.ts';

// V8 compiles each pattern anew for text beyond Latin-1.
const SOURCE: Content = ['The library ', { kind: 'word', id: 1 }, ' opens at 9 every day'];
const ANSWER: Content = ['Η βιβλιοθήκη ', { kind: 'word', id: 1 }, ' ανοίγει στις 9 κάθε μέρα'];
const MESSAGE = 'Η βιβλιοθήκη {name}';

const warmed = new Set<string>();

/** The first answers in a language load its tables and compile patterns. That is best done while a request is away. */
export function warmUp(targets: readonly string[]): void {
  for (const target of targets) {
    if (warmed.has(target)) continue;
    warmed.add(target);
    findDamage(SOURCE, tidy(ANSWER));
    findDoubts(SOURCE, ANSWER, { target });
    findPlaceholders(MESSAGE);
  }
}
