import { cached } from '../../core/collections.ts';
import { UsageError } from '../../core/errors.ts';
import type { LanguagePair } from '../../core/language.ts';
import { languageName, sameLanguage } from '../../core/language.ts';
import type { Channel } from '../../dispatch/channel.ts';
import type { Glossary, GlossaryFigures, GlossaryUse } from '../../glossary/glossary.ts';
import type { Provider } from '../../providers/provider.ts';
import { routeOf } from '../channels.ts';
import type { Route } from '../resolve/route.ts';
import type { JobOptions } from '../types.ts';
import type { Resources } from './resources.ts';
import type { Tally } from './tally.ts';
import type { Traffic } from './traffic.ts';

type Options = Pick<JobOptions, 'routes' | 'glossary' | 'examples' | 'project'>;

/** Works out, once for each pair of languages, which providers and which terms serve it. */
export class Routes {
  readonly #resources: Resources;
  readonly #options: Options;
  readonly #targets: readonly string[];
  readonly #traffic: Traffic;
  readonly #tally: Tally;
  readonly #routes = new Map<string, Promise<Route>>();
  readonly #glossaries = new Map<Glossary, GlossaryUse>();

  constructor(resources: Resources, options: Options, targets: readonly string[], traffic: Traffic, tally: Tally) {
    this.#resources = resources;
    this.#options = options;
    this.#targets = targets;
    this.#traffic = traffic;
    this.#tally = tally;
  }

  /** Rejects if no provider has the pair, or the glossary cannot serve it. */
  get(pair: LanguagePair): Promise<Route> {
    return cached(this.#routes, `${pair.source} ${pair.target}`, () => this.#find(pair));
  }

  /** Whether some provider could translate the pair. Without a source, whether one would detect it. */
  async supports(pair: LanguagePair): Promise<boolean> {
    return (await this.#channels(pair.target)).some(({ provider }) => serves(provider, pair));
  }

  /** Refuses a target that no source would get past, before anything is read. */
  async checkTarget(target: string): Promise<void> {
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
    if (channels.length === 0) {
      if (!source || !sameLanguage(source, target)) throw unsupported(all, pair);
      return { source, target, lanes: [], matcher: undefined, examples: undefined };
    }
    const notice = channels[0]?.provider.notice;
    if (notice) this.#tally.note(notice);
    return {
      source,
      target,
      lanes: channels.map((channel) => this.#traffic.lane(channel)),
      matcher: await this.#glossaryFor(target)?.matcher(source, target),
      examples: channels.some(({ provider }) => provider.reads === 'hints') ? await this.#examples(pair) : undefined,
    };
  }

  #glossaryFor(target: string): GlossaryUse | undefined {
    const given = this.#options.glossary;
    const glossary = given && (isGlossary(given) ? given : routeOf(target, given));
    const warn = (message: string): void => this.#tally.note(message);
    return glossary && cached(this.#glossaries, glossary, () => glossary.use(this.#targets, warn));
  }

  async #examples(pair: LanguagePair): Promise<Route['examples']> {
    const { examples, project = '' } = this.#options;
    if (examples) return (text) => examples(text, pair.target);
    const matches = await this.#resources.closeMatches(project, pair);
    return (text) => matches.find(text);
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
  return new UsageError(
    `There is no translation ${pair} with ${providers}. See "wordferry languages", or pick another --provider.`,
  );
}
