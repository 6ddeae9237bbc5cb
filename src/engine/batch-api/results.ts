// A batch's results are kept text by text, since a later run may pack the same texts into other requests.
import { sum } from '../../core/collections.ts';
import { shortHash } from '../../core/hash.ts';
import { type Content, signature } from '../../core/segment.ts';
import { labelKeyOf } from '../../memory/labels.ts';
import { accountId } from '../../providers/account.ts';
import { codePointsOf } from '../../providers/kit/measure.ts';
import type { Provider, ProviderReply, ProviderRequest, Usage } from '../../providers/provider.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { spellTerms } from '../repair/terms.ts';

/** A request as it is recorded: without its hints, which reading a reply does not need, and with its texts' keys. */
export interface RecordedRequest extends ProviderRequest {
  readonly keys: readonly string[];
}

/** One text's answer, if it got one, and its share of its request's bill. */
export interface BatchAnswer {
  readonly answer?: Content;
  readonly usage?: Usage;
}

/** A key for each text, from all that shapes its answer. Neighbours and fuzzy matches change from run to run. */
export function keysOf(request: ProviderRequest, provider: Provider, project: string): string[] {
  const { source, targets, context, style, formality } = request;
  const terms = shortHash(
    JSON.stringify([accountId(provider), provider.variant, project, source, targets, context, style, formality]),
  );
  return request.texts.map(({ content, note, key, maxLength, inflectTerms, draft }) => {
    const labelKey = labelKeyOf(spellTerms(content, 'source'), key);
    return shortHash(JSON.stringify([terms, signature(content), note, labelKey, maxLength, inflectTerms, draft]));
  });
}

export function recordOf(
  { source, targets, markup, texts }: ProviderRequest,
  keys: readonly string[],
): RecordedRequest {
  return { source, targets, markup, texts: texts.map(({ content }) => ({ content })), keys };
}

/** Each text's result by its key. None if the request is worth submitting again: it was never run, or met a passing fault. */
export function resultsOf(
  { keys, texts }: RecordedRequest,
  outcome: ProviderReply | Error | undefined,
): [string, BatchAnswer][] {
  const fault = outcome instanceof ProviderError ? outcome : undefined;
  const reply = outcome instanceof Error ? undefined : outcome;
  const usage = reply?.usage ?? fault?.details.usage;
  if (!reply && !usage && fault?.kind !== 'refused' && fault?.kind !== 'too-large') return [];
  const total = sum(texts, codePointsOf);
  return texts.map((text, at) => [
    keys[at] as string,
    { answer: reply?.translations[at]?.[0], usage: usage && scaled(usage, codePointsOf(text) / total) },
  ]);
}

function scaled({ characters, inputTokens = 0, outputTokens = 0, cost }: Usage, share: number): Usage {
  return {
    characters: characters * share,
    inputTokens: inputTokens * share,
    outputTokens: outputTokens * share,
    cost: cost === undefined ? undefined : cost * share,
  };
}

/** Undefined if none of them was billed. */
export function totalUsage(results: readonly (BatchAnswer | undefined)[]): Usage | undefined {
  const shares = results.flatMap((result) => result?.usage ?? []);
  if (shares.length === 0) return undefined;
  const count = (unit: Exclude<keyof Usage, 'cost'>): number => Math.round(sum(shares, (share) => share[unit] ?? 0));
  return {
    characters: count('characters'),
    inputTokens: count('inputTokens'),
    outputTokens: count('outputTokens'),
    cost: shares.some(({ cost }) => cost === undefined) ? undefined : sum(shares, ({ cost }) => cost ?? 0),
  };
}
