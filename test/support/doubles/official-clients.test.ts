// The services' own clients work against the doubles, so the doubles are no mere mirror of our providers.
import Anthropic from '@anthropic-ai/sdk';
import { TranslateClient, TranslateDocumentCommand, TranslateTextCommand } from '@aws-sdk/client-translate';
import { v2, v3 } from '@google-cloud/translate';
import { AuthorizationError, DeepLClient, QuotaExceededError, TooManyRequestsError } from 'deepl-node';
import OpenAI from 'openai';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ANSWER_SCHEMA } from '../../../src/providers/models/prompt.ts';
import { KEY } from './double.ts';
import { pseudoTranslate } from './pseudo-translation.ts';
import { PROJECT } from './service-account.ts';
import { startService } from './services.ts';

const TEXTS = ['Good morning', 'Good night'];
const GERMAN = TEXTS.map((text) => pseudoTranslate(text, 'de'));

describe("DeepL's client", () => {
  const connect = async (options?, key = KEY) => {
    const { url } = await startService('deepl', options);
    return new DeepLClient(key, { serverUrl: url, maxRetries: 0 });
  };

  it('translates, and is billed nothing for tags', async () => {
    const client = await connect();
    expect((await client.translateText(TEXTS, 'en', 'de')).map(({ text }) => text)).toEqual(GERMAN);
    const marked = await client.translateText('<g1>Good</g1>', 'en', 'de', { tagHandling: 'xml' });
    expect(marked).toMatchObject({ text: `<g1>${pseudoTranslate('Good', 'de')}</g1>`, billedCharacters: 4 });
  });

  it('meets the limit on the body', async () => {
    const client = await connect();
    await expect(client.translateText('a'.repeat(128 * 1024), 'en', 'de')).rejects.toThrow(/too large/);
  });

  it.each([
    [{}, 'wrong', AuthorizationError],
    [{ fault: () => 'throttled' }, KEY, TooManyRequestsError],
    [{ fault: () => 'exhausted' }, KEY, QuotaExceededError],
  ])('recognises error %#', async (options, key, error) => {
    const client = await connect(options, key);
    await expect(client.translateText(TEXTS, 'en', 'de')).rejects.toBeInstanceOf(error);
  });
});

describe("Google's v2 client", () => {
  const connect = async (options?, key = KEY) => {
    const { url } = await startService('google-v2', options);
    // Its `apiEndpoint` option is a host, and always gets https.
    vi.stubEnv('GOOGLE_CLOUD_TRANSLATE_ENDPOINT', `${url}/language/translate/v2`);
    return new v2.Translate({ key, projectId: PROJECT, autoRetry: false });
  };

  it('translates', async () => {
    const [translations] = await (await connect()).translate(TEXTS, { from: 'en', to: 'de' });
    expect(translations).toEqual(GERMAN);
  });

  it('meets the key, the count of texts and the quota', async () => {
    await expect((await connect({}, 'wrong')).translate(TEXTS, 'de')).rejects.toThrow(/API key not valid/);
    await expect((await connect()).translate(Array(129).fill('a'), 'de')).rejects.toThrow(/Too many text/);
    await expect((await connect({ fault: () => 'exhausted' })).translate(TEXTS, 'de')).rejects.toMatchObject({
      code: 403,
      errors: [{ reason: 'dailyLimitExceeded' }],
    });
  });
});

describe("Google's v3 client", () => {
  function translate({ url }, { env }, contents: string[]) {
    const place = { apiEndpoint: '127.0.0.1', port: Number(new URL(url).port), protocol: 'http', fallback: true };
    const keyFilename = env.GOOGLE_APPLICATION_CREDENTIALS;
    const client = new v3.TranslationServiceClient({ ...place, keyFilename, projectId: PROJECT });
    onTestFinished(() => client.close());
    return client.translateText({ parent: `projects/${PROJECT}/locations/global`, contents, targetLanguageCode: 'de' });
  }

  it('signs in with a service account, and translates within the limit', async () => {
    const double = await startService('google-v3');
    const [{ translations }] = await translate(double, double, TEXTS);
    expect(translations.map(({ translatedText }) => translatedText)).toEqual(GERMAN);
    await expect(translate(double, double, ['a'.repeat(30_001)])).rejects.toThrow(/too long/);
  });

  it('is turned away with another account', async () => {
    const [double, other] = [await startService('google-v3'), await startService('google-v3')];
    await expect(translate(double, other, TEXTS)).rejects.toThrow(/invalid authentication/);
  });
});

describe("Amazon's client", () => {
  async function connect(options?, secretAccessKey = KEY) {
    const { url, env } = await startService('amazon', options);
    const credentials = { accessKeyId: env.AWS_ACCESS_KEY_ID, secretAccessKey };
    return new TranslateClient({
      endpoint: url,
      region: env.AWS_REGION,
      credentials,
      maxAttempts: 1,
      defaultsMode: 'standard',
    });
  }
  const pair = { SourceLanguageCode: 'en', TargetLanguageCode: 'de' };
  const text = (Text: string) => new TranslateTextCommand({ ...pair, Text });

  it('signs its requests, and translates a text and a document', async () => {
    const client = await connect();
    expect((await client.send(text(TEXTS[0]))).TranslatedText).toBe(GERMAN[0]);
    const Document = { Content: Buffer.from(`<p>${TEXTS[0]}</p>`), ContentType: 'text/html' };
    const { TranslatedDocument } = await client.send(new TranslateDocumentCommand({ ...pair, Document }));
    expect(Buffer.from(TranslatedDocument.Content).toString()).toBe(`<p>${GERMAN[0]}</p>`);
  });

  it('recognises the errors', async () => {
    await expect((await connect({}, 'wrong')).send(text('a'))).rejects.toMatchObject({
      name: 'InvalidSignatureException',
    });
    await expect((await connect()).send(text('a'.repeat(10_001)))).rejects.toMatchObject({
      name: 'TextSizeLimitExceededException',
    });
  });
});

const SYSTEM = 'Translate into German (de).';
const USER = { role: 'user', content: JSON.stringify({ texts: [{ id: 1, text: TEXTS[0] }] }) } as const;
const ANSWER = { translations: [{ id: 1, text: GERMAN[0] }] };

describe("OpenAI's client", () => {
  async function ask(options?, apiKey = KEY, schema = ANSWER_SCHEMA) {
    const { env } = await startService('openai', options);
    return new OpenAI({ apiKey, baseURL: env.OPENAI_BASE_URL, maxRetries: 0 }).chat.completions.parse({
      model: 'gpt-5.4-mini',
      messages: [{ role: 'system', content: SYSTEM }, USER],
      response_format: { type: 'json_schema', json_schema: { name: 'answers', strict: true, schema } },
    });
  }

  it('runs a batch', async () => {
    const { env } = await startService('openai');
    const client = new OpenAI({ apiKey: KEY, baseURL: env.OPENAI_BASE_URL, maxRetries: 0 });
    const [endpoint, body] = [
      '/v1/chat/completions',
      { model: 'gpt-4o-mini', messages: [{ role: 'system', content: SYSTEM }, USER] },
    ] as const;
    const line = JSON.stringify({ custom_id: 'a', method: 'POST', url: endpoint, body });
    const file = await client.files.create({ file: new File([line], 'a.jsonl'), purpose: 'batch' });
    const { id } = await client.batches.create({ input_file_id: file.id, endpoint, completion_window: '24h' });
    const results = await client.files.content((await client.batches.retrieve(id)).output_file_id);
    expect(JSON.parse((await results.json()).response.body.choices[0].message.content)).toEqual(ANSWER);
  });

  it('parses structured output', async () => {
    expect((await ask()).choices[0].message.parsed).toEqual(ANSWER);
  });

  it('recognises the errors, and a reply that was cut short', async () => {
    await expect(ask({}, 'wrong')).rejects.toBeInstanceOf(OpenAI.AuthenticationError);
    await expect(ask({}, KEY, { type: 'object', properties: {} })).rejects.toBeInstanceOf(OpenAI.BadRequestError);
    await expect(ask({ fault: () => 'exhausted' })).rejects.toMatchObject({ status: 429, code: 'insufficient_quota' });
    await expect(ask({ stopAfterTokens: 5 })).rejects.toThrow(/length limit/);
  });
});

describe("Anthropic's client", () => {
  async function ask(options?, apiKey = KEY) {
    const { url } = await startService('anthropic', options);
    return new Anthropic({ apiKey, baseURL: url, maxRetries: 0 }).messages.create({
      model: 'claude-haiku-5-5',
      max_tokens: 1000,
      system: SYSTEM,
      messages: [USER],
      output_config: { effort: 'low', format: { type: 'json_schema', schema: ANSWER_SCHEMA } },
    });
  }

  it('runs a batch', async () => {
    const { url } = await startService('anthropic');
    const { batches } = new Anthropic({ apiKey: KEY, baseURL: url, maxRetries: 0 }).messages;
    const params = { model: 'claude-haiku-4-5', max_tokens: 1000, system: SYSTEM, messages: [USER] };
    const { id } = await batches.create({ requests: [{ custom_id: 'a', params }] });
    const results = [];
    for await (const { result } of await batches.results(id)) results.push(result);
    expect(results).toMatchObject([
      { type: 'succeeded', message: { content: [{}, { text: JSON.stringify(ANSWER) }] } },
    ]);
  });

  it('gets structured output', async () => {
    expect((await ask()).content.at(-1)).toEqual({ type: 'text', text: JSON.stringify(ANSWER) });
  });

  it('recognises the errors, and a reply that was cut short', async () => {
    await expect(ask({}, 'wrong')).rejects.toBeInstanceOf(Anthropic.AuthenticationError);
    await expect(ask({ fault: () => 'throttled' })).rejects.toBeInstanceOf(Anthropic.RateLimitError);
    expect(await ask({ stopAfterTokens: 5 })).toMatchObject({ stop_reason: 'max_tokens', usage: { output_tokens: 5 } });
  });
});
