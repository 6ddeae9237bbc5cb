import { cached } from '../../core/collections.ts';
import { promised, type Recipient } from '../../core/recipient.ts';
import { type GlossedContent, hasWords, isTerm, plainText } from '../../core/segment.ts';
import { countCodePoints } from '../../providers/measure.ts';
import { ProviderError } from '../../providers/provider-error.ts';
import { findDoubts } from '../../quality/doubts.ts';
import { phraseKey, type Recollection } from '../../store/memory.ts';
import type { JobMemory } from '../memory/job-memory.ts';
import type { Phrase } from '../phrase/phrase.ts';
import { spellTerms } from '../phrase/terms.ts';
import type { JobOptions } from '../types.ts';
import { inPieces } from './long-text.ts';
import { idOf, Need, type OpenNeeds } from './need.ts';
import { type Bought, Purchase } from './purchase.ts';
import { approvedAmong, newestFirst, Variants } from './recollection.ts';
import type { Hints, Lane, Outcome, Query, Route } from './route.ts';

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

  constructor(options: ResolverOptions) {
    this.#options = options;
    this.#variants = new Variants(options.context);
    this.#notBefore = options.force ? Date.now() + 1 : 0;
  }

  query(phrase: Phrase, hints: Hints): Query {
    return { phrase, hints, key: phraseKey(this.#options.project ?? '', phrase.content) };
  }

  /** The recipient is rejected only with a fault that no other text would get past. */
  resolve(query: Query, route: Route, recipient: Recipient<Outcome>): void {
    const open = cached(this.#open, route, (): OpenNeeds => new Map());
    const twin = open.get(idOf(query, route));
    if (twin) twin.share(recipient);
    else if (route.lanes.length === 0) recipient.resolve({ answer: query.phrase.content });
    else this.#lookUp(new Need(query, route, open, recipient));
  }

  #lookUp(need: Need): void {
    this.#options.memory.recall(need.query.key, {
      resolve: (known) => {
        const outcome = this.#forFree(need, known);
        if (outcome) need.resolve(outcome);
        else this.#buy(need, NO_FAULTS);
      },
      reject: (error) => need.reject(error),
    });
  }

  /** Undefined if it must be bought. */
  #forFree(need: Need, known: readonly Recollection[]): Outcome | undefined {
    const { content, route } = need;
    const approved = known.length > 0 && approvedAmong(known, route);
    if (approved) return approvedOutcome(approved, content, route);
    const isAllTerms = content !== need.query.phrase.content && !hasWords(content);
    if (isAllTerms) return { answer: spellTerms(content, 'target'), origin: 'glossary' };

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

  /** From the first provider that has not failed it yet. */
  #buy(need: Need, faults: readonly ProviderError[]): void {
    const lane = need.route.lanes[faults.length] as Lane;
    new Purchase(lane, need, {
      resolve: (bought) => this.#keep(need, lane, this.#judge(need, lane, bought)),
      reject: (error) => void this.#recover(need, lane, error, faults).catch((fault: unknown) => need.reject(fault)),
    }).start();
  }

  #judge({ query, content, route }: Need, lane: Lane, { answer, warning }: Bought): Outcome {
    const doubts = this.#options.dry ? [] : findDoubts(query.phrase.content, answer, route);
    lane.delivered(route.target, countCodePoints(plainText(content)));
    const warnings = (warning ? [warning, ...doubts] : doubts).join('\n') || undefined;
    return { answer, origin: 'provider', provider: lane.channel.provider.name, warnings };
  }

  /** Cuts a text that was too long, else hands it to the next provider, else gives it up. */
  async #recover(need: Need, lane: Lane, error: unknown, earlier: readonly ProviderError[]): Promise<void> {
    if (!(error instanceof ProviderError)) throw error;
    const { query, route } = need;
    const mayCut = this.#options.split !== false;
    if (error.kind === 'too-large' && mayCut) {
      const joined = await inPieces(need, lane, (piece) =>
        promised((recipient) => this.resolve(this.query(piece, query.hints), route, recipient)),
      );
      if (joined?.failure) return need.resolve(joined);
      if (joined)
        return this.#keep(need, lane, { ...joined, origin: 'provider', provider: lane.channel.provider.name });
    }

    const faults = [...earlier, error];
    const next = route.lanes[faults.length];
    if (next && isGeneral(error)) this.#options.onFallback(error, next);
    if (next) return this.#buy(need, faults);
    const reason = faults.map(({ message }) => message).join(' ');
    if (faults.every(isGeneral))
      throw earlier.length > 0 ? new ProviderError(error.kind, reason, { cause: error }) : error;
    const advice = error.kind === 'too-large' && !mayCut ? ' Shorten it, or let it be split.' : '';
    need.resolve({ failure: reason + advice });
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
    this.#options.memory.keep(entry, { resolve: () => need.resolve(outcome), reject: (error) => need.reject(error) });
  }

  #variant({ query, content, route }: Need, { channel }: Lane): string {
    return this.#variants.of(channel.provider, {
      content,
      inflectTerms: route.matcher?.contextual,
      note: query.hints.note,
      examples: route.examples && this.#options.examples?.(plainText(content), route.target),
    });
  }
}

const NO_FAULTS: readonly ProviderError[] = [];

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
