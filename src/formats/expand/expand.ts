import { cached } from '../../core/collections.ts';
import type { Content, Segment, Syntaxes } from '../../core/segment.ts';
import type { Document, Translation, TranslatorKind } from '../format.ts';
import { WatchedTranslation } from '../kit/watch-translation.ts';
import { hasSelector } from '../locale/messages/selector-sign.ts';
import { composerOfAttributes } from './attributes.ts';
import type { Composer } from './composer.ts';

export interface ExpansionSettings {
  /** The source language, if it is known before any text is seen. */
  readonly source?: string;
  readonly targets: readonly string[];
  /** The user's placeholder syntaxes, which hold in every segment. */
  readonly placeholders?: Syntaxes;
}

/** The segments to translate in place of a format's own. */
export interface Expansion {
  readonly segments: readonly Segment[];
  /** Turns a translation of `segments` into one of the format's segments. */
  collapse(translation: Translation): Translation;
}

/**
 * Reads the syntax that any format's text may hold, and that takes more than a placeholder: an ICU message becomes a
 * segment for each of its sentences, and a tag's `alt` or `title` becomes a segment of its own.
 */
export async function expandSegments(segments: readonly Segment[], settings: ExpansionSettings): Promise<Expansion> {
  const { placeholders = [] } = settings;
  const mayHoldIcu = segments.some(({ content }) =>
    content.some((text) => typeof text === 'string' && hasSelector(text)),
  );
  const steps = [
    ...(placeholders.length > 0 ? [composerWith(placeholders)] : []),
    ...(mayHoldIcu ? [(await import('./icu.ts')).composerOfIcu] : []),
    composerOfAttributes,
  ];
  return steps.reduce<Expansion>(
    (outer, composerOf) => {
      const inner = expandWith(composerOf, outer.segments, settings);
      return { segments: inner.segments, collapse: (translation) => outer.collapse(inner.collapse(translation)) };
    },
    { segments, collapse: (translation) => translation },
  );
}

/** The document with its segments expanded. Most have nothing to expand, and are given back as they are. */
export async function expandDocument(document: Document, settings: ExpansionSettings): Promise<Document> {
  const { segments, collapse } = await expandSegments(document.segments, settings);
  if (segments === document.segments) return document;
  // A plug-in's document may be an instance of a class, whose methods need it as their `this`.
  return {
    ...document,
    segments,
    language: document.language,
    pages: document.pages,
    holdsTranslations: document.holdsTranslations?.bind(document),
    write: (translation) => document.write(collapse(translation)),
    close: document.close?.bind(document),
  };
}

/** Learns which segments each composer needs by letting it compose once for each language, from their sources. */
function expandWith(
  composerOf: (segment: Segment) => Composer | undefined,
  segments: readonly Segment[],
  { source, targets }: ExpansionSettings,
): Expansion {
  const composers = new Map<Segment, Composer>();
  const expanded = segments.flatMap((segment) => {
    const compose = composerOf(segment);
    if (!compose) return segment;
    composers.set(segment, compose);
    const asked = new Map<Segment, Set<string>>();
    for (const target of segment.languages ?? targets) {
      const of = (inner: Segment): Content => {
        cached(asked, inner, () => new Set()).add(target);
        return inner.content;
      };
      compose({ source, target, of, warn() {} });
    }
    return Array.from(asked, ([inner, languages]) =>
      languages.size < targets.length ? Object.assign(inner, { languages: [...languages] }) : inner,
    );
  });
  if (composers.size === 0) return { segments, collapse: (translation) => translation };

  function collapse(translation: Translation): Translation {
    const { target } = translation;
    const warn: Translation['warn'] = (...warning) => translation.warn(...warning);
    // Plural forms were chosen before any language was detected, and must be chosen alike now.
    const watched = new WatchedTranslation(translation, source);
    const watch = (): Translation => {
      watched.reset();
      return watched;
    };
    const of = (segment: Segment): Content | undefined => {
      const compose = composers.get(segment);
      if (!compose) return translation.of(segment);
      if (segment.languages && !segment.languages.includes(target)) return undefined;
      const content = compose(watch());
      return watched.hasFailed ? undefined : content;
    };
    const translatorOf = (segment: Segment): TranslatorKind => {
      const compose = composers.get(segment);
      if (!compose) return translation.translatorOf?.(segment) ?? 'machine';
      compose({ ...watch(), warn() {} });
      return watched.translator ?? 'machine';
    };
    return { source: translation.source, target, of, translatorOf, warn };
  }
  return { segments: expanded, collapse };
}

function composerWith(placeholders: Syntaxes): (segment: Segment) => Composer {
  const lists = new Map<Syntaxes | undefined, Syntaxes>();
  return (segment) => {
    const syntaxes = cached(lists, segment.syntaxes, () => [...placeholders, ...(segment.syntaxes ?? [])]);
    const inner = { ...segment, syntaxes };
    return (translation) => translation.of(inner);
  };
}
