import { cached } from '../../core/collections.ts';
import type { DiagnosticDetails } from '../../core/diagnostics.ts';
import { UsageError } from '../../core/errors.ts';
import type { LanguagePair } from '../../core/language.ts';
import { languageName, sameLanguage } from '../../core/language.ts';
import type { Channel } from '../../dispatch/channel.ts';
import type { Glossary, GlossaryFigures, GlossaryUse } from '../../glossary/glossary.ts';
import type { Provider } from '../../providers/provider.ts';
import { withoutBatchApi } from '../batch-api/submit.ts';
import { SharedAnswers } from '../quality/shared-answers.ts';
import type { Source } from '../sources/source.ts';
import type { JobOptions } from '../types.ts';
import type { Route } from '../unit.ts';
import { routeOf } from './channels.ts';
import type { DryRun } from './dry-run.ts';
import type { ReportBuilder } from './report-builder.ts';
import type { Resources } from './resources.ts';
import { caveatsOf, languageStyleOf } from './style.ts';

type Options = Pick<JobOptions, 'routes' | 'glossary' | 'batch' | 'review' | 'style' | 'formality'>;

/** Works out, once for each pair of languages, which providers and which terms serve it. */
export class Routes {
  readonly #resources: Resources;
  readonly #options: Options;
  /** Those that have been worked out so far. */
  readonly found: Route[] = [];
  readonly #sources: readonly Source[];
  readonly #report: ReportBuilder;
  readonly #dryRun: DryRun | undefined;
  readonly #routes = new Map<string, Promise<Route>>();
  readonly #glossaries = new Map<Glossary, GlossaryUse>();

  constructor(
    resources: Resources,
    options: Options,
    sources: readonly Source[],
    report: ReportBuilder,
    dryRun?: DryRun,
  ) {
    this.#resources = resources;
    this.#options = options;
    this.#sources = sources;
    this.#report = report;
    this.#dryRun = dryRun;
  }

  /** Refuses a language that no provider has, before anything is read. */
  async check(): Promise<void> {
    const checked = new Set<string>();
    for (const { from: source, to } of this.#sources) {
      for (const target of to) {
        if (checked.size === checked.add(`${source} ${target}`).size) continue;
        await (source ? this.get({ source, target }) : this.#checkTarget(target));
      }
    }
    if (this.#options.batch) await this.#checkBatchApi();
  }

  /** Some languages may go to a provider without a batch API. It is a mistake only if no provider has one. */
  async #checkBatchApi(): Promise<void> {
    const targets = new Set(this.#sources.flatMap(({ to }) => to));
    const chains = [this.#resources.channels.serving(undefined), ...Array.from(targets, (to) => this.#channels(to))];
    const providers = (await Promise.all(chains)).flat().map(({ provider }) => provider);
    if (providers.some(({ batchApi }) => batchApi)) return;
    const { code, message } = withoutBatchApi(providers[0]?.name ?? '');
    throw new UsageError(message, {
      code,
      hint: { option: 'batch', text: 'Use one of those, or leave out {option}.' },
    });
  }

  /** Rejects if no provider has the pair, or the glossary cannot serve it. */
  get(pair: LanguagePair): Promise<Route> {
    return cached(this.#routes, `${pair.source} ${pair.target}`, () => this.#find(pair));
  }

  /** Whether some provider could translate the pair. Without a source, whether one would detect it. */
  async supports(pair: LanguagePair): Promise<boolean> {
    return (await this.#channels(pair.target)).some(({ provider }) => serves(provider, pair));
  }

  /** Whether the channel serves some route, and every route that it serves has a provider after it. */
  haveFallbackFor(channel: Channel): boolean {
    const served = this.found.filter(({ channels }) => channels.includes(channel));
    return served.length > 0 && served.every(({ channels }) => channels.at(-1) !== channel);
  }

  /** Refuses a target that no source language would get past. */
  async #checkTarget(target: string): Promise<void> {
    const channels = await this.#channels(target);
    const has = ({ provider }: Channel): boolean =>
      provider.supports(undefined, target) || provider.languages().some((tag) => sameLanguage(tag, target));
    if (!channels.some(has)) throw unsupported(channels, { source: undefined, target });
  }

  get glossaryFigures(): GlossaryFigures | undefined {
    const all = Array.from(this.#glossaries.values(), (use) => use.figures());
    if (all.length === 0) return undefined;
    return all.reduce((a, b) => ({
      loaded: a.loaded + b.loaded,
      matched: a.matched + b.matched,
      unused: a.unused + b.unused,
      nearMisses: [...a.nearMisses, ...b.nearMisses],
    }));
  }

  #channels(target: string): Promise<Channel[]> {
    return this.#resources.channels.serving(target, this.#options.routes);
  }

  async #find(pair: LanguagePair): Promise<Route> {
    const { source, target } = pair;
    const all = await this.#channels(target);
    const channels = source === target ? [] : all.filter(({ provider }) => serves(provider, pair));
    if (channels.length === 0 && !(source && sameLanguage(source, target))) throw unsupported(all, pair);
    const notice = channels[0]?.provider.notice;
    if (notice) this.#report.warnOnce({ code: 'provider-notice', message: notice });
    const matcher = channels.length > 0 ? await this.#glossaryFor(target)?.matcher(source, target) : undefined;
    const review = channels.length > 0 ? await this.#reviewRoute(pair, matcher) : undefined;
    const route = { ...this.#routeOn(channels, pair, matcher), review };
    this.found.push(route);
    return route;
  }

  #glossaryFor(target: string): GlossaryUse | undefined {
    const given = this.#options.glossary;
    const glossary = given && (isGlossary(given) ? given : routeOf(target, given));
    if (!glossary) return undefined;
    return cached(this.#glossaries, glossary, () => {
      const targets = [...new Set(this.#sources.flatMap(({ to }) => to))];
      return glossary.use(targets, (message: string, details?: DiagnosticDetails) =>
        this.#report.warnOnce({ code: 'glossary-warning', ...details, message }),
      );
    });
  }

  #routeOn(channels: readonly Channel[], pair: LanguagePair, matcher: Route['matcher']): Route {
    const style = languageStyleOf(this.#options, pair.target);
    const first = channels[0]?.provider;
    if (first) for (const caveat of caveatsOf(first, pair.target, style)) this.#report.warnOnce(caveat);
    return {
      source: pair.source,
      target: pair.target,
      channels: channels.map((channel) => this.#dryRun?.standInFor(channel) ?? channel),
      matcher,
      readsHints: channels.some(({ provider }) => provider.reads === 'hints'),
      style,
      unfinished: new Map(),
      answers: new SharedAnswers(),
      failures: new Map(),
    };
  }

  async #reviewRoute(pair: LanguagePair, matcher: Route['matcher']): Promise<Route | undefined> {
    if (!this.#options.review) return undefined;
    const all = await this.#resources.channels.of(this.#options.review);
    const channels = all.filter(({ provider }) => serves(provider, pair));
    if (channels.length > 0) return this.#routeOn(channels, pair, matcher);
    const message = `${unsupported(all, pair).diagnostic.message} Those translations are not reviewed.`;
    this.#report.warnOnce({ code: 'review-failed', message });
    return undefined;
  }
}

function isGlossary(given: Glossary | Readonly<Record<string, Glossary>>): given is Glossary {
  return typeof given.use === 'function';
}

function serves(provider: Provider, { source, target }: LanguagePair): boolean {
  return (source !== undefined || provider.detectsSource === true) && provider.supports(source, target);
}

function unsupported(channels: readonly Channel[], { source, target }: LanguagePair): UsageError {
  const named = (tag: string): string => (languageName(tag) === tag ? `"${tag}"` : `${languageName(tag)} (${tag})`);
  const providers = channels.map(({ provider }) => provider.name).join(' or ');
  const pair = `${source ? `from ${named(source)} ` : ''}into ${named(target)}`;
  return new UsageError(`There is no translation ${pair} with ${providers}.`, {
    code: 'unsupported-language',
    hint: {
      option: 'provider',
      text: 'Pick another provider with {option}.',
      otherwise: 'Pick another language or provider.',
    },
  });
}
