// The package's entry `wordferry/providers/conformance`.
import assert from 'node:assert/strict';
import type { ConformanceCase } from '../core/conformance-case.ts';
import { type Content, compact } from '../core/segment.ts';
import { needsMarkup, type Provider, type ProviderReply } from './provider.ts';
import { type FaultKind, ProviderError } from './provider-error.ts';

export type { ConformanceCase };

type MakeProvider = () => Provider | Promise<Provider>;

/** A provider on a test double of its service, whose answers are known. */
export interface ProviderSetup {
  /** Called once for each case, which closes the provider. */
  readonly create: MakeProvider;
  readonly source: string;
  readonly target: string;
  /** What the double makes of a stretch of text between codes. */
  translate(text: string): string;
  /** For each kind of fault that the service has: a provider whose double answers with it. */
  readonly faults?: Partial<Record<FaultKind, MakeProvider>>;
  /** Keys that no error may show. */
  readonly secrets?: readonly string[];
}

const MOST_TEXTS = 20;
const SPECIAL = `It's "a" < b & c > d \\ e 😀`;
const CODED: Content = [
  'Dear ',
  { kind: 'word', id: 1 },
  ', see ',
  { kind: 'open', id: 2 },
  'this',
  { kind: 'close', id: 2 },
  ' now.',
  { kind: 'break', id: 3 },
  'Thanks',
];

/** The rules that every provider must meet. */
export function providerConformance({
  create,
  source,
  target,
  translate,
  faults = {},
  secrets = [],
}: ProviderSetup): ConformanceCase[] {
  const rule = (name: string, check: (provider: Provider) => unknown, make = create): ConformanceCase => ({
    name,
    async run() {
      const provider = await make();
      try {
        await check(provider);
      } finally {
        await provider.close?.();
      }
    },
  });
  const send = async (
    provider: Provider,
    texts: readonly Content[],
    signal = new AbortController().signal,
  ): Promise<ProviderReply> => {
    await provider.prepare?.(source, target);
    const request = {
      source,
      targets: [target],
      texts: texts.map((content) => ({ content })),
      markup: texts.some(needsMarkup),
    };
    return provider.send(request, signal);
  };
  const translates = async (provider: Provider, texts: readonly Content[]): Promise<void> => {
    const { translations } = await send(provider, texts);
    assert.deepEqual(
      translations.map((byTarget) => byTarget.map((content) => content && compact(content))),
      texts.map((content) => [content.map((inline) => (typeof inline === 'string' ? translate(inline) : inline))]),
    );
  };

  return [
    rule('states its limits and languages', (provider) => {
      assert(provider.limits.maxCharacters > 0 && provider.limits.maxTexts > 0, 'its limits allow no request');
      assert(provider.supports(source, target), `it does not support ${source} to ${target}`);
      assert(provider.languages().length > 0, 'it lists no languages');
    }),
    rule('measures a longer text as larger', (provider) => {
      const [short = 0, long = 0] = ['Hello', 'Hello '.repeat(50).trim()].map(
        (text) => provider.measure({ content: [text] }, false).size,
      );
      assert(short > 0 && long > short, `the sizes are ${short} and ${long}`);
    }),
    rule('answers each text in its place', (provider) => {
      const length = Math.min(provider.limits.maxTexts, MOST_TEXTS);
      return translates(
        provider,
        Array.from({ length }, (_, at) => [`Text ${at}`]),
      );
    }),
    rule('brings back codes', (provider) => translates(provider, [CODED])),
    rule('brings back special characters in plain text', (provider) => translates(provider, [[SPECIAL]])),
    rule('brings back special characters beside a code', (provider) =>
      translates(provider, [[`${SPECIAL} `, { kind: 'word', id: 1 }]]),
    ),
    rule("rejects with an aborted signal's reason", async (provider) => {
      const reason = new Error('stopped');
      await assert.rejects(send(provider, [['Hello']], AbortSignal.abort(reason)), (error) => error === reason);
    }),
    ...Object.entries(faults).map(([kind, make]) => {
      const isFault = (error: unknown): true => {
        assert(error instanceof ProviderError, `it is no ProviderError: ${error}`);
        assert.equal(error.kind, kind);
        assert(!secrets.some((secret) => error.message.includes(secret)), 'its message shows a key');
        return true;
      };
      return rule(
        `reports the fault "${kind}"`,
        (provider) => assert.rejects(send(provider, [['Hello']]), isFault),
        make,
      );
    }),
  ];
}
