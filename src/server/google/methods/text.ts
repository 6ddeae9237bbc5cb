import { codePointsIn } from '../../access/allowance.ts';
import { detectLanguages } from '../../jobs/calls/texts/detect.ts';
import { translationsInto } from '../../jobs/calls/texts/order.ts';
import type { GlossaryChoice } from '../../jobs/glossary-cache.ts';
import { invalid, StatusError } from '../../jobs/status.ts';
import { languageIn, languageNamer } from '../../languages.ts';
import { timeoutFor } from '../../timeouts.ts';
import { chooseModel, chooseTarget, type GlossaryConfig } from '../choices.ts';
import { checkLabels, type Labels } from '../labels.ts';
import { type Call, deadlineOf, type Method } from '../method.ts';
import { parseName } from '../names.ts';

interface CommonFields {
  readonly parent?: string;
  readonly model?: string;
  readonly mimeType?: string;
  readonly labels?: Labels;
}

interface TranslateTextRequest extends CommonFields {
  readonly contents?: readonly string[];
  readonly sourceLanguageCode?: string;
  readonly targetLanguageCode?: string;
  readonly glossaryConfig?: GlossaryConfig;
  readonly transliterationConfig?: { readonly enableTransliteration?: boolean };
}

export function isHtml(mimeType: string | undefined, byDefault: boolean): boolean {
  const type = mimeType?.split(';', 1)[0]?.trim().toLowerCase();
  if (!type) return byDefault;
  if (type === 'text/html' || type === 'text/plain') return type === 'text/html';
  throw invalid(`mimeType is "${mimeType}". Use text/plain or text/html, or translateDocument for a file.`);
}

/** Holds a request's texts to the caller's limits, and returns its characters and its deadline. */
export function admitTexts(
  call: Call,
  field: string,
  texts: readonly string[],
): { characters: number; deadline: number } {
  if (texts.length === 0) throw invalid(`${field} is empty. Give at least one text.`);
  const characters = codePointsIn(texts);
  call.services.allowance.checkTexts(call.caller, texts.length, characters);
  return { characters, deadline: deadlineOf(call, timeoutFor(characters)) };
}

async function translateText(request: TranslateTextRequest, call: Call): Promise<object> {
  const { contents: texts = [], sourceLanguageCode, targetLanguageCode: code, model, glossaryConfig } = request;
  const { allowance, interactive } = call.services;
  const scope = parseName(call, 'parent', request.parent);
  checkLabels(request.labels);
  if (request.transliterationConfig?.enableTransliteration) {
    throw new StatusError('UNIMPLEMENTED', 'Wordferry does not transliterate. Leave transliterationConfig out.');
  }
  const { characters, deadline } = admitTexts(call, 'contents', texts);
  const html = isHtml(request.mimeType, true);
  const source = sourceLanguageCode ? languageIn('sourceLanguageCode', sourceLanguageCode) : undefined;
  const { tag, provider, glossary } = await chooseTarget(call, scope, source, {
    field: 'targetLanguageCode',
    code,
    model,
    glossaryConfig,
  });
  const charge = await allowance.charge(call.caller, characters);

  async function translate(glossary?: GlossaryChoice, isRepeat?: boolean): Promise<object[]> {
    const settings = { project: scope.project, source, targets: [tag], html, provider, glossary, isRepeat };
    const order = { settings, texts, deadline };
    const answer = await charge.settle(order, interactive.translate(order));
    return translationsInto(tag, answer).map((translatedText, index) => ({
      translatedText,
      model: model || undefined,
      detectedLanguageCode: answer.texts[index]?.detected?.language,
      glossaryConfig: glossary && glossaryConfig,
    }));
  }
  return withAndWithout(glossary, translate);
}

/** Google's reply has a translation with the glossary, and one without it unless the glossary is contextual. */
export async function withAndWithout(
  glossary: GlossaryChoice | undefined,
  translate: (glossary?: GlossaryChoice, isRepeat?: boolean) => Promise<object[]>,
): Promise<{ translations?: object[]; glossaryTranslations?: object[] }> {
  // One after the other, so that the second finds each text without a term in the memory.
  const translations = glossary?.contextual ? undefined : await translate();
  return { translations, glossaryTranslations: glossary && (await translate(glossary, translations !== undefined)) };
}

async function detectLanguage(request: CommonFields & { readonly content?: string }, call: Call): Promise<object> {
  const { allowance, interactive } = call.services;
  parseName(call, 'parent', request.parent);
  checkLabels(request.labels);
  const texts = request.content ? [request.content] : [];
  const { deadline } = admitTexts(call, 'content', texts);
  await allowance.charge(call.caller);
  const [guess] = await interactive.runOnTexts(
    detectLanguages,
    { texts, html: isHtml(request.mimeType, true) },
    deadline,
  );
  return { languages: [{ languageCode: guess?.language ?? 'und', confidence: guess?.confidence ?? 0 }] };
}

async function getSupportedLanguages(
  request: CommonFields & { readonly displayLanguageCode?: string },
  call: Call,
): Promise<object> {
  const chain = chooseModel(call, parseName(call, 'parent', request.parent), request.model);
  const nameOf = languageNamer('displayLanguageCode', request.displayLanguageCode);
  const languages = await call.services.models.languages(chain);
  return {
    languages: languages.map(({ tag, isSource }) => ({
      languageCode: tag,
      displayName: nameOf(tag),
      supportSource: isSource,
      supportTarget: true,
    })),
  };
}

export const TEXT_METHODS: Readonly<Record<string, Method>> = {
  TranslateText: { role: 'user', run: translateText },
  DetectLanguage: { role: 'user', run: detectLanguage },
  GetSupportedLanguages: { role: 'viewer', run: getSupportedLanguages },
};
