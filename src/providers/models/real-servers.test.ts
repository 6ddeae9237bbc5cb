// The conformance of `ollama` and `openai` on real servers. The model translates badly, so only structure is judged.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { translatorOn } from '../../../test/support/fake-provider.ts';
import { isInstalled, LLAMA_CONTEXT, REAL_SERVERS } from '../../../test/support/language-models.ts';
import { findDamage } from '../../core/structure.ts';
import { createProvider } from '../registry.ts';

const SLOW = 600_000;
const EN_ES = { from: 'en', to: 'es' };
const HELLO = { source: 'en', targets: ['es'], texts: [{ content: ['Hello'] }], markup: false };

if (!isInstalled()) {
  console.warn(
    'Skipped: the tests on real Ollama and llama.cpp. `node scripts/setup/language-models.mjs` installs them.',
  );
}

describe.skipIf(!isInstalled()).each(Object.keys(REAL_SERVERS))('%s', (kind) => {
  let server;
  beforeAll(async () => {
    server = await REAL_SERVERS[kind]();
  }, SLOW);
  afterAll(() => server?.close());

  async function send(request, settings = {}, env = {}) {
    const provider = await createProvider(server.name, { ...server.settings, ...settings }, { ...server.env, ...env });
    return provider
      .send(request, new AbortController().signal)
      .catch((error) => error)
      .finally(() => provider.close());
  }

  test('every answer is sound in structure or reported, after a bounded number of tokens', {
    timeout: SLOW,
  }, async () => {
    const texts = ['Good morning', 'Hello {name}, welcome', 'Read <b>this</b> first', 'The door is open.', 'Thank you'];
    const results = [];
    const translator = translatorOn(server.name, { env: server.env, providers: { [server.name]: server.settings } });
    const { report } = await translator.translateTexts(texts, {
      ...EN_ES,
      onSegment: (result) => results.push(result),
    });
    const answered = results.filter(({ answer }) => answer);
    expect(answered.map(({ phrase, answer }) => findDamage(phrase, answer)).filter(Boolean)).toEqual([]);
    expect(answered.length).toBeGreaterThan(0);
    expect(answered.length + report.failures.length).toBe(texts.length);
    expect(report.spent.outputTokens).toBeGreaterThan(0);
    expect(report.spent.outputTokens).toBeLessThan(4000);
  });

  test('the size of the context is learnt', { timeout: SLOW }, async () => {
    const long = { ...HELLO, texts: [{ content: ['word '.repeat(3000)] }] };
    const { kind: fault, details } = await send(long, { contextTokens: 30_000 });
    expect([fault, details.limits.maxCharacters]).toEqual([
      'too-large',
      (kind === 'Ollama' ? 8192 : LLAMA_CONTEXT) / 8,
    ]);
  });

  test('a prompt that overflows the context is refused, and not cut', { timeout: SLOW }, async () => {
    const style = '1 2 3 4 '.repeat(1500);
    expect(await send({ ...HELLO, style })).toMatchObject({ kind: 'too-large' });
  });

  test('a wrong setting names the way out', { timeout: SLOW }, async () => {
    const [error, advice] =
      kind === 'Ollama'
        ? [await send(HELLO, { model: 'absent' }), 'ollama pull absent']
        : [await send(HELLO, {}, { OPENAI_API_KEY: 'wrong' }), 'OPENAI_API_KEY'];
    expect(error).toMatchObject({ kind: 'setup', message: expect.stringContaining(advice) });
  });
});
