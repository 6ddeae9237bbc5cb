import { AwsV4Signer } from 'aws4fetch';
import { sum } from '../core/collections.ts';
import { type JsonObject, valueAt } from '../core/json.ts';
import { baseLanguage } from '../core/language.ts';
import { HttpClient } from './kit/http/client.ts';
import { type Diagnosis, malformedReply, type Refusal, type Service } from './kit/http/faults.ts';
import { LanguageTable } from './kit/language-table.ts';
import { HTML } from './kit/markup/dialect.ts';
import { writeText } from './kit/markup/write.ts';
import { countCodePoints } from './kit/measure.ts';
import { onlyTarget, readAnswers } from './kit/one-language.ts';
import { Settings } from './kit/settings.ts';
import type { ProviderFactory, ProviderRequest, ProviderText } from './provider.ts';
import { ProviderError } from './provider-error.ts';

const LANGUAGES = `af am ar az bg bn bs ca cs cy da de el en es es-MX et fa fa-AF fi fil=tl fr fr-CA ga gu ha he hi hr ht hu
  hy id is it ja ka kk kn ko lt lv mk ml mn mr ms mt nl no pa pl ps pt pt-PT ro ru si sk sl so sq sr sv sw ta te th tr uk
  ur uz vi zh-Hans=zh zh-Hant=zh-TW`;

/** What `TranslateText` takes. `TranslateDocument` takes 100 KB, of which the page's own tags need a little. */
const TEXT_LIMITS = { maxTexts: 1, maxBytes: 10_000 };
const DOCUMENT_BYTES = 99_800;
const DOCUMENT_TEXTS = 1000;
const PARAGRAPH_BYTES = '<p id="t999"></p>\n'.length;
const PARAGRAPH = /<p id=["']?t(\d+)["']?[^<>]*>(.*?)<\/p>/gs;

/** Amazon answers nearly every error with a 400, and names its kind in the body. */
function diagnose({ json, headers }: Refusal): Diagnosis | undefined {
  const type = String(valueAt(json, '__type') ?? headers['x-amzn-errortype']);
  if (/Throttling|TooManyRequests/.test(type)) return { kind: 'throttled' };
  if (/SizeLimitExceeded|LimitExceeded/.test(type)) return { kind: 'too-large', exceeded: 'maxBytes' };
  if (/UnsupportedLanguagePair/.test(type)) return { kind: 'language' };
  if (/Signature|UnrecognizedClient|AccessDenied|ExpiredToken|Subscription|OptIn/.test(type)) return { kind: 'setup' };
  return undefined;
}

function pageOf(texts: readonly ProviderText[]): string {
  const paragraphs = texts.map(({ content }, index) => `<p id="t${index}">${writeText(content, true, HTML)}</p>\n`);
  return `<!DOCTYPE html><html><head><meta charset="utf-8"></head><body>\n${paragraphs.join('')}</body></html>`;
}

/** Amazon Translate. Many texts go as one HTML document, which it takes only from or into English. */
export const amazon: ProviderFactory = (section, env) => {
  const settings = new Settings('amazon', section, env);
  const accessKeyId = settings.text('keyId', 'AWS_ACCESS_KEY_ID');
  const secretAccessKey = settings.text('key', 'AWS_SECRET_ACCESS_KEY');
  const sessionToken = settings.text('sessionToken', 'AWS_SESSION_TOKEN');
  const region = settings.text('region', 'AWS_REGION', 'AWS_DEFAULT_REGION') ?? 'us-east-1';
  const formality = settings.formality();
  const profanity = settings.choice('profanity', ['MASK']);
  const languages = new LanguageTable(LANGUAGES, settings.list('languages'));
  const service: Service = {
    title: 'Amazon Translate',
    endpoint:
      settings.endpoint('AWS_ENDPOINT_URL_TRANSLATE') ??
      `https://translate.${encodeURIComponent(region)}.amazonaws.com`,
    secrets: [secretAccessKey, sessionToken],
    signInAdvice:
      'Check AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, and that they may call TranslateText and TranslateDocument.',
    diagnose,
  };
  const http = new HttpClient(service, env);

  async function call(
    action: string,
    fields: JsonObject,
    request: ProviderRequest,
    signal: AbortSignal,
  ): Promise<unknown> {
    const body = Buffer.from(
      JSON.stringify({
        ...fields,
        SourceLanguageCode: request.source ? languages.code(request.source) : 'auto',
        TargetLanguageCode: languages.code(onlyTarget(request, service)),
        Settings: { Formality: (request.formality ?? formality)?.toUpperCase(), Profanity: profanity },
      }),
    );
    const signed = await new AwsV4Signer({
      url: `${service.endpoint}/`,
      headers: {
        'content-type': 'application/x-amz-json-1.1',
        'x-amz-target': `AWSShineFrontendService_20170701.${action}`,
      },
      body,
      accessKeyId: accessKeyId ?? '',
      secretAccessKey: secretAccessKey ?? '',
      sessionToken,
      service: 'translate',
      region,
    }).sign();
    return (await http.json({ path: '/', headers: Object.fromEntries(signed.headers), body }, signal)).json;
  }

  async function translateDocument(request: ProviderRequest, signal: AbortSignal): Promise<unknown[]> {
    const Document = { Content: Buffer.from(pageOf(request.texts)).toString('base64'), ContentType: 'text/html' };
    const content = valueAt(
      await call('TranslateDocument', { Document }, request, signal),
      'TranslatedDocument',
      'Content',
    );
    const paragraphs = [...Buffer.from(String(content), 'base64').toString().matchAll(PARAGRAPH)];
    if (paragraphs.some(([, id], index) => Number(id) !== index)) throw malformedReply(service);
    return paragraphs.map(([, , text]) => text);
  }

  return {
    name: 'amazon',
    variant: JSON.stringify([formality, profanity]),
    account: `${accessKeyId} ${region}`,
    limits: { maxCharacters: DOCUMENT_BYTES, maxTexts: DOCUMENT_TEXTS, maxLanguages: 1, maxBytes: DOCUMENT_BYTES },
    price: 15,
    detectsSource: true,
    follows: ['formality'],
    languages: () => languages.tags(),
    supports: (source, target) => languages.translates(source, target),
    caveats: ({ target }) => languages.caveats(target, service.title),
    measure({ content }, markup) {
      const bytes = Buffer.byteLength(writeText(content, true, HTML)) + PARAGRAPH_BYTES;
      return { size: countCodePoints(writeText(content, markup, HTML)), bytes };
    },
    problem() {
      if (!accessKeyId) return settings.missing('keyId', 'AWS_ACCESS_KEY_ID');
      return secretAccessKey ? undefined : settings.missing('key', 'AWS_SECRET_ACCESS_KEY');
    },
    close: () => http.close(),

    async send(request, signal) {
      const { source, targets, markup } = request;
      const texts = request.texts.map(({ content }) => writeText(content, markup, HTML));
      const isOneText = texts.length === 1 && sum(texts, Buffer.byteLength) <= TEXT_LIMITS.maxBytes;
      const hasEnglish = [source ?? '', ...targets].map(baseLanguage).includes('en');
      if (hasEnglish && (markup || !isOneText)) {
        return {
          translations: readAnswers(await translateDocument(request, signal), { ...request, markup: true }, service),
        };
      }
      if (!isOneText) {
        const message = `${service.title} takes one text in a request, unless one of the languages is English.`;
        throw new ProviderError('too-large', message, { limits: TEXT_LIMITS });
      }
      const answer = valueAt(await call('TranslateText', { Text: texts[0] }, request, signal), 'TranslatedText');
      return { translations: readAnswers(typeof answer === 'string' ? [answer] : [], request, service) };
    },
  };
};
