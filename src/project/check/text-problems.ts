import type { Diagnostic } from '../../core/diagnostics.ts';
import { isTerm, plainText, type Segment, type Syntaxes } from '../../core/segment.ts';
import { checkLengthLimit } from '../../engine/hints/length-limit.ts';
import { phraseOf } from '../../engine/unit.ts';
import { EMBEDDED } from '../../formats/locale/messages/embedded.ts';
import { hasSelector } from '../../formats/locale/messages/selector-sign.ts';
import type { TermMatcher } from '../../glossary/glossary.ts';
import type { TargetText } from '../sync/update.ts';
import { lacksPluralForms, messageFault } from './message-faults.ts';

export interface TextRules {
  readonly language: string;
  readonly placeholders: Syntaxes;
  readonly matcher: TermMatcher | undefined;
  lengthLimitOf(segment: Segment): number | undefined;
}

/** What is wrong with one text of an output. */
export function textProblems(text: TargetText, rules: TextRules): Diagnostic[] {
  if (text.state === 'stale') return [{ code: 'stale', message: 'Its source has changed.' }];
  if (text.state === 'missing') {
    return [{ code: 'missing', message: text.author === 'pseudo' ? 'It is pseudo text.' : 'It is not translated.' }];
  }
  const messages = text.messages();
  const fault = text.fault() ?? messages.map((message) => messageFault(message, rules.placeholders)).find(Boolean);
  const isFuzzy = messages.some((message) => message.isFuzzy);
  // gettext leaves a fuzzy entry out, so whatever is wrong with it breaks nothing yet.
  if (isFuzzy)
    return [
      {
        code: 'unreviewed',
        message: `It is marked fuzzy, so it is not used until it is reviewed.${fault ? ` ${fault}` : ''}`,
      },
    ];
  if (fault) return [{ code: 'broken', message: fault }];

  const lacksForms =
    text.isIncomplete || messages.some(({ targets }) => targets.some((each) => lacksPluralForms(each, rules.language)));
  const problems = lacksForms
    ? [{ code: 'plural-form-missing', message: 'It lacks a plural form that its language needs.' }]
    : [];
  return text.translation === undefined ? problems : [...problems, ...wordingProblems(text, rules)];
}

function wordingProblems(text: TargetText, { matcher, lengthLimitOf }: TextRules): Diagnostic[] {
  const pairs = text.segments();
  const written = text.messages().flatMap(({ targets }) => targets);
  const words = (written.length > 0 ? written.join('\n') : (text.translation ?? '')).replace(
    new RegExp(EMBEDDED, 'gu'),
    '',
  );
  const problems = new Map<string, Diagnostic>();
  for (const { segment, translation } of pairs) {
    const terms = matcher?.mark(phraseOf(segment)?.content ?? []).filter(isTerm) ?? [];
    for (const { source, target } of matcher?.missing(terms, translation ? plainText(translation) : words) ?? []) {
      problems.set(target, { code: 'term-missing', message: `The glossary gives "${target}" for "${source}".` });
    }
    const limit = lengthLimitOf(segment);
    const forms = translation ? [translation] : written.filter((form) => !hasSelector(form)).map((form) => [form]);
    for (const content of limit === undefined ? [] : forms) {
      const excess = checkLengthLimit(phraseOf({ content, syntaxes: segment.syntaxes })?.content ?? content, limit);
      if (excess) problems.set('', excess);
    }
  }
  return [...problems.values()];
}
