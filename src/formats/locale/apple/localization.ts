import { cached } from '../../../core/collections.ts';
import { isJsonObject, type JsonObject } from '../../../core/json.ts';
import type { Translation } from '../../format.ts';
import { type Message, parseMessage } from '../messages/message.ts';
import { PluralMessage } from '../messages/plural-message.ts';
import { CATEGORIES, type Category } from '../messages/plurals.ts';
import type { Label } from '../messages/sentence.ts';

/** One language's part of a string catalogue's entry: a `stringUnit`, or `variations` and `substitutions` of them. */
export type Localization = JsonObject;

const DIALECT = { syntaxes: ['c-format'] };

function textIn(localization: unknown): string | undefined {
  const unit = isJsonObject(localization) ? localization.stringUnit : undefined;
  return isJsonObject(unit) && typeof unit.value === 'string' ? unit.value : undefined;
}

export function stringUnit(value: string): Localization {
  return { stringUnit: { state: 'needs_review', value } };
}

/** Its text alone, without the states. */
export function wordsOf(localization: Localization): string {
  return JSON.stringify(localization, (key, value) => (key === 'state' ? undefined : value));
}

/** The text of each of its variations. */
export function textsIn(localization: Localization): string[] {
  const inner = Object.values(localization).filter(isJsonObject).flatMap(textsIn);
  return typeof localization.value === 'string' ? [localization.value, ...inner] : inner;
}

/** Xcode adds a language's units before anyone has translated them. */
export function isTranslated(localization: unknown): localization is Localization {
  if (!isJsonObject(localization)) return false;
  if (localization.state === 'new') return false;
  if (localization.value || Array.isArray(localization.values)) return true;
  return Object.values(localization).some(isTranslated);
}

/** Gives a function that makes the same structure in another language. */
export function localizer(source: Localization, label: Label): (translation: Translation) => Localization {
  const messages = new Map<string, Message>();
  const plurals = new Map<Localization, PluralMessage>();
  const say = (text: string, translation: Translation): string =>
    cached(messages, text, () => parseMessage(text, label, { dialect: DIALECT })).translate(translation);

  function pluralOf(variations: Localization, translation: Translation): Localization {
    const forms = CATEGORIES.flatMap((category): [Category, string][] => {
      const text = textIn(variations[category]);
      return text === undefined ? [] : [[category, text]];
    });
    const options = { dialect: DIALECT, type: 'cardinal', dropsSingular: true, label: () => label } as const;
    const translated = cached(plurals, variations, () => new PluralMessage(new Map(forms), options)).translate(
      translation,
    );
    return Object.fromEntries(
      [...translated.keys()].sort().map((category) => [category, stringUnit(translated.get(category) ?? '')]),
    );
  }

  function localize(node: Localization, translation: Translation): Localization {
    const members = Object.entries(node).map(([key, value]) => {
      if (!isJsonObject(value)) return [key, value];
      if (key === 'stringUnit') return [key, stringUnit(say(textIn(node) ?? '', translation)).stringUnit];
      if (key === 'stringSet' && Array.isArray(value.values)) {
        return [key, { state: 'needs_review', values: value.values.map((text) => say(String(text), translation)) }];
      }
      const isPlural = key === 'plural' && textIn(value.other) !== undefined;
      return [key, isPlural ? pluralOf(value, translation) : localize(value, translation)];
    });
    return Object.fromEntries(members);
  }

  return (translation) => localize(source, translation);
}
