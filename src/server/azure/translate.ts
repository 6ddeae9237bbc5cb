// What both versions of Azure's translate method do, once their requests are read.
import type { FastifyRequest } from 'fastify';
import pLimit from 'p-limit';
import { cached, chunks, sum } from '../../core/collections.ts';
import { countCodePoints } from '../../providers/kit/measure.ts';
import { projectOf } from '../access/guard.ts';
import type { TextSettings, TranslatedText } from '../jobs/calls/texts/order.ts';
import { howToRaise } from '../jobs/limits.ts';
import { invalid, overLimit, type Status } from '../jobs/status.ts';
import type { Services } from '../services.ts';
import { LONGEST_TIMEOUT_MS } from '../timeouts.ts';
import { type MaskedText, maskEntries } from './dictionary.ts';

export interface AzureTarget extends Pick<TextSettings, 'provider' | 'formality'> {
  /** As the client wrote it. */
  readonly code: string;
  readonly tag: string;
}

export interface AzureText extends Pick<TextSettings, 'source' | 'html'> {
  readonly text: string;
  readonly targets: readonly AzureTarget[];
}

export interface AzureResult {
  readonly characters: number;
  detected?: TranslatedText['detected'];
  /** For each of the text's targets, in their order. */
  readonly outcomes: { readonly code: string; text?: string; failure?: Status }[];
}

/** Texts that can be translated in one run. */
interface TextGroup {
  readonly settings: TextSettings;
  readonly members: { readonly masked: MaskedText; readonly result: AzureResult; readonly placed: PlacedTarget[] }[];
}

/** A target, and its place among its text's. */
type PlacedTarget = readonly [index: number, target: AzureTarget];

const MOST_TARGETS = 200;
/** The reply is held in memory, where each translation costs about this many characters beside its own. */
const TEXT_WEIGHT = 100;
/** A translation takes kilobytes while it is under way, so a large request is run this many at a time. */
const TRANSLATIONS_A_RUN = 20_000;
const GROUPS_AT_ONCE = 4;
// Its requests may be far larger than those of the other routes.
const TIMEOUT_MS = 5 * LONGEST_TIMEOUT_MS;

export function checkTargetCount(field: string, count: number): void {
  if (count > MOST_TARGETS) throw invalid(`${field} has more than ${MOST_TARGETS} languages. Split the request.`);
}

/** The chain of providers for a category or a deployment's name. */
export function chainFor({ models }: Services, model: string | undefined, allowFallback = true): string | undefined {
  const chain = models.chainOf(/^general(?:nn)?$/.test(model ?? '') ? undefined : model);
  return allowFallback ? chain : chain?.split(',')[0];
}

/** Gives a result for each text, and the characters that the request counts as. */
export async function translateAll(
  texts: readonly AzureText[],
  request: FastifyRequest,
  { allowance, interactive, models, limits }: Services,
): Promise<{ results: AzureResult[]; characters: number }> {
  const { caller } = request;
  const characters = sum(texts, ({ text, targets }) => countCodePoints(text) * targets.length);
  if (characters + TEXT_WEIGHT * sum(texts, ({ targets }) => targets.length) > limits.batchCharacters) {
    const cause = 'The text is too long for one reply, in all of its languages.';
    throw overLimit(`${cause} Split it. ${howToRaise('batchCharacters')}`);
  }
  // A limit that was set on the key itself holds on every route.
  if (caller.key?.maxCharacters) allowance.checkCharacters(caller, characters);
  const { groups, results } = groupsOf(texts, projectOf(request));
  for (const { settings } of groups) await models.checkServed(settings);
  const charge = await allowance.charge(caller, characters);

  const deadline = Date.now() + TIMEOUT_MS;
  await pLimit(GROUPS_AT_ONCE).map(groups, async ({ settings, members }) => {
    for (const some of chunks(members, Math.ceil(TRANSLATIONS_A_RUN / settings.targets.length))) {
      const order = { settings, texts: some.map(({ masked }) => masked.text), deadline };
      const answer = await charge.settle(order, interactive.translate(order));
      for (const [at, member] of some.entries()) record(member, answer.texts[at] as TranslatedText);
    }
  });
  return { results, characters };
}

function groupsOf(texts: readonly AzureText[], project: string): { groups: TextGroup[]; results: AzureResult[] } {
  const groups = new Map<string, TextGroup>();
  const results = texts.map(({ text, source, html, targets }) => {
    const result = { characters: countCodePoints(text), outcomes: targets.map(({ code }) => ({ code })) };
    const masked = maskEntries(text, html);
    for (const placed of byManner(targets)) {
      const [, { provider, formality }] = placed[0] as PlacedTarget;
      const tags = [...new Set(placed.map(([, { tag }]) => tag))];
      const settings = { project, source, targets: tags, html, provider, formality };
      const group = cached(groups, JSON.stringify(settings), () => ({ settings, members: [] }));
      group.members.push({ masked, result, placed });
    }
    return result;
  });
  return { groups: [...groups.values()], results };
}

/** One text's targets, parted by provider and formality. */
function byManner(targets: readonly AzureTarget[]): Iterable<PlacedTarget[]> {
  const placed = new Map<string, PlacedTarget[]>();
  for (const [index, target] of targets.entries()) {
    cached(placed, `${target.provider} ${target.formality}`, () => []).push([index, target]);
  }
  return placed.values();
}

function record({ masked, result, placed }: TextGroup['members'][number], translated: TranslatedText): void {
  result.detected ??= translated.detected;
  for (const [index, { code, tag }] of placed) {
    const failure = translated.failures[tag];
    result.outcomes[index] = failure
      ? { code, failure }
      : { code, text: masked.restore(translated.translations[tag] ?? '') };
  }
}
