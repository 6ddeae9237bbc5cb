// Amazon Translate's TranslateText and TranslateDocument, behind Signature Version 4.
import { createHmac, hash } from 'node:crypto';
import { type Accepted, type Call, type Double, type DoubleOptions, KEY, type Reply, startDouble } from './double.ts';
import { countCodePoints, pseudoTranslate, pseudoTranslateMarkup } from './pseudo-translation.ts';

const [KEY_ID, REGION] = ['AKIDDOUBLE', 'eu-west-1'];
const LANGUAGES = 'auto ar de en es es-MX fr ja no pt pt-PT ru tl zh zh-TW'.split(' ');

const refuse = (type: string, status = 400): Reply => ({ status, body: { __type: type, message: `${type}.` } });

const FAULTS = {
  throttled: refuse('ThrottlingException'),
  unavailable: refuse('ServiceUnavailableException', 503),
  'too-large': refuse('TextSizeLimitExceededException'),
  refused: refuse('InvalidRequestException'),
  language: refuse('UnsupportedLanguagePairException'),
};

function isSigned({ headers, raw }: Call): boolean {
  const [, names = '', signature] = /SignedHeaders=([^,]+), ?Signature=(\w+)/.exec(headers.authorization ?? '') ?? [];
  const time = String(headers['x-amz-date']);
  const scope = [time.slice(0, 8), REGION, 'translate', 'aws4_request'];
  const signedHeaders = names.split(';').map((name) => `${name}:${headers[name]}\n`);
  const canonical = ['POST', '/', '', signedHeaders.join(''), names, hash('sha256', raw)].join('\n');
  const toSign = ['AWS4-HMAC-SHA256', time, scope.join('/'), hash('sha256', canonical)].join('\n');
  const hmac = (key: Buffer, text: string) => createHmac('sha256', key).update(text).digest();
  const expected = [...scope, toSign].reduce(hmac, Buffer.from(`AWS4${KEY}`)).toString('hex');
  return signature === expected && headers.authorization.includes(`Credential=${KEY_ID}/${scope.join('/')}`);
}

function accept(call: Call): Accepted | Reply {
  if (!isSigned(call)) return refuse('InvalidSignatureException');
  const { Text: text, Document: document, SourceLanguageCode: source, TargetLanguageCode: target } = call.body;
  if (call.headers['x-amz-target'] !== `AWSShineFrontendService_20170701.Translate${document ? 'Document' : 'Text'}`) {
    return refuse('UnknownOperationException');
  }
  if (![source, target].every((code) => LANGUAGES.includes(code))) return FAULTS.language;
  const order = (texts: string[]) => ({ texts, languages: [target], characters: countCodePoints(texts.join('')) });
  if (!document) {
    if (Buffer.byteLength(text) > 10_000) return FAULTS['too-large'];
    const translation = (text.includes('<span') ? pseudoTranslateMarkup : pseudoTranslate)(text, target);
    return {
      ...order([text]),
      answer: (alter) => ({ status: 200, body: { TranslatedText: alter(translation, text, target) } }),
    };
  }
  const page = Buffer.from(document.Content, 'base64').toString();
  if (![source, target].includes('en')) return FAULTS.language;
  if (Buffer.byteLength(page) > 102_400) return refuse('LimitExceededException');
  const PARAGRAPH = /(?<=<p\b[^<>]*>).*?(?=<\/p>)/gs;
  return {
    ...order(page.match(PARAGRAPH) ?? []),
    answer(alter) {
      const translated = page.replace(PARAGRAPH, (words) => alter(pseudoTranslateMarkup(words, target), words, target));
      return { status: 200, body: { TranslatedDocument: { Content: Buffer.from(translated).toString('base64') } } };
    },
  };
}

export function startAmazon(options?: DoubleOptions): Promise<Double> {
  const env = (url: string) => ({
    WORDFERRY_PROVIDER: 'amazon',
    AWS_ACCESS_KEY_ID: KEY_ID,
    AWS_SECRET_ACCESS_KEY: KEY,
    AWS_REGION: REGION,
    AWS_ENDPOINT_URL_TRANSLATE: url,
  });
  return startDouble({ env, accept, faults: FAULTS }, options);
}
