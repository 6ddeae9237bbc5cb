import { cached } from '../../core/collections.ts';
import { type GlossedContent, hasWords, isTerm, plainText } from '../../core/segment.ts';
import type { Phrase } from '../../formats/kit/phrase/phrase.ts';
import { codePointsOf } from '../../providers/kit/measure.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { phraseKey, type Recollection } from '../../store/memory.ts';
import type { JobMemory } from '../memory/job-memory.ts';
import { spellTerms } from '../phrase/terms.ts';
import { findDoubts } from '../quality/doubts.ts';
import type { JobOptions } from '../types.ts';
import { inPieces } from './long-text.ts';
import { idOf, Need, type OpenNeeds } from './need.ts';
import { type Bought, type Buyer, Purchase } from './purchase.ts';
import { approvedAmong, newestFirst, Variants } from './recollection.ts';
import type { Asker, Hints, Lane, Outcome, Query, Route } from './route.ts';

export interface ResolverOptions
  extends Pick<JobOptions, 'context' | 'split' | 'buy' | 'force' | 'project' | 'examples'> {
  readonly memory: JobMemory;
  /** A dry run's answers are not translations, and are not judged. */
  readonly dry: boolean;
  /** A provider was given up, and the next one takes over. */
  onFallback(error: ProviderError, next: Lane): void;
}

/** Finds each phrase's translation at the least cost: a twin in flight, the memory, the glossary, then each provider. */
export class Resolver {
  readonly #options: ResolverOptions;
  readonly #variants: Variants;
  /** The oldest answer of a machine that may be reused. */
  readonly #notBefore: number;
  readonly #open = new Map<Route, OpenNeeds>();
  readonly #buyer: Buyer = {
    bought: ({ need, lane }, bought) => this.#keep(need, lane, this.#judge(need, lane, bought)),
    failed: (purchase, error) => void this.#recover(purchase, error).catch((fault) => purchase.need.fail(fault)),
  };

  constructor(options: ResolverOptions) {
    this.#options = options;
    this.#variants = new Variants(options.context);
    this.#notBefore = options.force ? Date.now() + 1 : 0;
  }

  query(phrase: Phrase, hints: Hints): Query {
    const key = phraseKey(this.#options.project ?? '', phrase.content);
    return { phrase, hints, key, characters: codePointsOf(phrase) };
  }

  resolve(query: Query, routes: readonly Route[], asker: Asker): void {
    const needs: Need[] = [];
    for (const route of routes) {
      try {
        const open = cached(this.#open, route, newNeeds);
        const twin = open.get(idOf(query, route));
        if (twin) twin.share(asker);
        else if (route.lanes.length === 0) asker.settle(route, { answer: query.phrase.content });
        else needs.push(new Need(query, route, open, asker));
      } catch (error) {
        asker.fail(route, error);
      }
    }
    if (needs.length === 0) return;
    this.#options.memory.recall(query.key, {
      resolve: (known) => {
        for (const need of needs) this.#meet(need, known);
      },
      reject(error) {
        for (const need of needs) need.fail(error);
      },
    });
  }

  #meet(need: Need, known: readonly Recollection[]): void {
    try {
      const outcome = this.#forFree(need, known);
      if (outcome) need.settle(outcome);
      else new Purchase(need, NO_FAULTS, this.#buyer).start();
    } catch (error) {
      need.fail(error);
    }
  }

  /** Undefined if it must be bought. */
  #forFree(need: Need, known: readonly Recollection[]): Outcome | undefined {
    const { content, route } = need;
    const approved = known.length > 0 && approvedAmong(known, route);
    if (approved) return approvedOutcome(approved, content, route);
    if (need.hasTerms && !hasWords(content)) return { answer: spellTerms(content, 'target'), origin: 'glossary' };
    if (known.length === 0 && this.#options.buy !== false) return undefined;

    const candidates = known.filter(({ targetLanguage }) => targetLanguage === route.target);
    const remembered = candidates.length > 0 && this.#sameVariant(need, candidates);
    if (remembered) return rememberedOutcome(remembered);
    if (this.#options.buy !== false) return undefined;
    const [newest] = candidates.sort(newestFirst);
    return newest ? rememberedOutcome(newest) : { failure: 'It has not been translated.' };
  }

  #sameVariant(need: Need, candidates: readonly Recollection[]): Recollection | undefined {
    const { lanes, source } = need.route;
    for (const lane of lanes) {
      const variant = this.#variant(need, lane);
      const found = candidates.find(
        (entry) => entry.variant === variant && entry.sourceLanguage === source && entry.createdAt >= this.#notBefore,
      );
      if (found) return found;
    }
    return undefined;
  }

  #judge({ query, route }: Need, lane: Lane, { answer, warning }: Bought): Outcome {
    const doubts = this.#options.dry ? [] : findDoubts(query.phrase.content, answer, route);
    lane.delivered(route.target, query.characters);
    const warnings = (warning ? [warning, ...doubts] : doubts).join('\n') || undefined;
    return { answer, origin: 'provider', provider: lane.channel.provider.name, warnings };
  }

  /** Cuts a text that was too long, else hands it to the next provider, else gives it up. */
  async #recover({ need, lane, faults: earlier }: Purchase, error: unknown): Promise<void> {
    if (!(error instanceof ProviderError)) throw error;
    const { query, route } = need;
    const mayCut = this.#options.split !== false;
    if (error.kind === 'too-large' && mayCut) {
      const joined = await inPieces(need, lane, (piece) => this.#outcomeOf(this.query(piece, query.hints), route));
      if (joined?.failure) return need.settle(joined);
      if (joined)
        return this.#keep(need, lane, { ...joined, origin: 'provider', provider: lane.channel.provider.name });
    }

    const faults = [...earlier, error];
    const next = route.lanes[faults.length];
    if (next && isGeneral(error)) this.#options.onFallback(error, next);
    if (next) return new Purchase(need, faults, this.#buyer).start();
    const reason = faults.map(({ message }) => message).join(' ');
    if (faults.every(isGeneral))
      throw earlier.length > 0 ? new ProviderError(error.kind, reason, { cause: error }) : error;
    const advice = error.kind === 'too-large' && !mayCut ? ' Shorten it, or let it be split.' : '';
    need.settle({ failure: reason + advice });
  }

  #outcomeOf(query: Query, route: Route): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      this.resolve(query, [route], { settle: (_, outcome) => resolve(outcome), fail: (_, error) => reject(error) });
    });
  }

  #keep(need: Need, lane: Lane, outcome: Outcome): void {
    const { query, route } = need;
    const entry = {
      phrase: query.key,
      project: this.#options.project ?? '',
      sourceLanguage: route.source,
      targetLanguage: route.target,
      variant: this.#variant(need, lane),
      provider: lane.channel.provider.name,
      source: query.phrase.content,
      target: outcome.answer ?? [],
      warning: outcome.warnings,
      createdAt: Math.max(Date.now(), this.#notBefore),
    };
    this.#options.memory.keep(entry, { resolve: () => need.settle(outcome), reject: (error) => need.fail(error) });
  }

  #variant({ query, content, route, hasTerms }: Need, { channel }: Lane): string {
    if (!hasTerms && !route.examples) return this.#variants.plain(channel.provider);
    return this.#variants.of(channel.provider, {
      content,
      inflectTerms: route.matcher?.contextual,
      note: query.hints.note,
      examples: route.examples && this.#options.examples?.(plainText(content), route.target),
    });
  }
}

const NO_FAULTS: readonly ProviderError[] = [];

function newNeeds(): OpenNeeds {
  return new Map();
}

/** Whether every other text on the same provider and languages would meet the fault too. */
function isGeneral({ kind }: ProviderError): boolean {
  return kind === 'setup' || kind === 'exhausted' || kind === 'language';
}

function rememberedOutcome({ target, provider, warning }: Recollection): Outcome {
  return { answer: target, origin: 'memory', provider, warnings: warning };
}

function approvedOutcome({ target: answer }: Recollection, content: GlossedContent, { matcher }: Route): Outcome {
  const [missing] = matcher?.missing(content.filter(isTerm), plainText(answer)) ?? [];
  const warnings = missing && `Its approved translation lacks the glossary's term "${missing.target}".`;
  return { answer, origin: 'approved', warnings };
}
