import { unlessAborted } from '../../core/async.ts';
import { languageName } from '../../core/language.ts';
import { type Content, type GlossedContent, isTerm, plainText } from '../../core/segment.ts';
import type { ProviderFactory } from '../provider.ts';
import { ProviderError } from '../provider-error.ts';
import { DEBIAN_DIRECTIONS, debianPackages, findRoute } from './debian.ts';
import { decode } from './decode.ts';
import { type EncodeOptions, encode } from './encode.ts';
import { findInstallation, installedRoute } from './installation.ts';
import { Pipeline } from './pipeline.ts';

const PATIENCE_MS = 30_000;
const OTHER_PROVIDER = 'or pick another provider';

/** Apertium is under the GPL, so it runs as separate processes. */
export const apertium: ProviderFactory = (_settings, env) => {
  let installation = findInstallation(env);
  const pipelines = new Map<string, Pipeline>();

  const pipelinesFor = (source: string, target: string): Pipeline[] => {
    // A server need not restart for a pair that was installed on the advice of its own message.
    if (!installedRoute(installation.modes, source, target)) installation = findInstallation(env);
    const { programs, modes } = installation;
    const route = installedRoute(modes, source, target);
    if (!programs || !route) throw new ProviderError('language', notInstalled(source, target));
    return route.map(({ file }) => {
      const pipeline = pipelines.get(file) ?? new Pipeline({ modeFile: file, programs, patienceMs: PATIENCE_MS });
      pipelines.set(file, pipeline);
      return pipeline;
    });
  };

  return {
    name: 'apertium',
    limits: { maxCharacters: 20_000, maxTexts: 1000, maxLanguages: 1 },
    // Enough to keep a pipeline fed while answers are checked and stored.
    concurrency: 4,
    price: 0,
    notice: 'Apertium gives the gist and no more. For work that will be published, pick another provider.',
    isStopgap: true,

    languages: () => [...new Set([...installation.modes, ...DEBIAN_DIRECTIONS].map((mode) => mode.target))].sort(),
    // A pair that only needs installing counts, so that its job can be planned and its error can name the package.
    supports: (source, target) =>
      source !== undefined &&
      (installedRoute(installation.modes, source, target) ?? findRoute(DEBIAN_DIRECTIONS, source, target)) !==
        undefined,
    holdsTerms: () => true,
    measure: ({ content }) => ({ size: plainText(content).length }),
    // The pipeline's own watchdog finds a hang, and knows which text caused it.
    timeoutMs: (size) => 10 * PATIENCE_MS + size,
    problem(direction) {
      const lacksPair = (): boolean =>
        !!direction && !installedRoute(installation.modes, direction.source, direction.target);
      if (!installation.programs || lacksPair()) installation = findInstallation(env);
      if (installation.programs)
        return direction && lacksPair() ? notInstalled(direction.source, direction.target) : undefined;
      return `Apertium is not installed. On Debian or Ubuntu, run "sudo apt-get install apertium apertium-eng-spa", ${OTHER_PROVIDER}.`;
    },

    async send({ source, targets, texts }, signal) {
      signal.throwIfAborted();
      if (source === undefined) {
        throw new ProviderError('language', 'Apertium must be told the source language.', {
          hint: { option: 'from', text: 'Give it with {option}.' },
        });
      }
      const contents = texts.map((text) => text.content);
      const routes = targets.map((target) => pipelinesFor(source, target));
      const byTarget = await unlessAborted(Promise.all(routes.map((route) => translate(contents, route))), signal);
      return { translations: texts.map((_, index) => byTarget.map((answers) => answers[index])) };
    },

    close() {
      for (const pipeline of pipelines.values()) pipeline.close();
    },
  };
};

/**
 * A term is sent as its own words, so that the sentence is parsed and reordered around it, and its translation is then
 * replaced. Where those words vanish or merge with others, the text goes again with a stand-in.
 */
async function translate(contents: readonly GlossedContent[], route: Pipeline[]): Promise<(Content | undefined)[]> {
  const answers = await run(contents, route, { hideTerms: false });
  const lost = new Set(contents.filter((content, index) => !answers[index] && content.some(isTerm)));
  const retried = await run([...lost], route, { hideTerms: true });
  const second = new Map([...lost].map((content, index) => [content, retried[index]]));
  return contents.map((content, index) => answers[index] ?? second.get(content));
}

async function run(
  contents: readonly GlossedContent[],
  route: readonly Pipeline[],
  options: EncodeOptions,
): Promise<(Content | undefined)[]> {
  const encoded = contents.map((content) => encode(content, options));
  let streams: (string | undefined)[] = encoded.map((text) => text.stream);
  for (const pipeline of route) {
    const replies = await pipeline.translate(streams.map((stream) => stream?.replace(/ {2,}/g, ' ') ?? ''));
    streams = streams.map((stream, index) => stream && replies[index]);
  }
  return encoded.map((text, index) => {
    const reply = streams[index];
    return reply === undefined ? undefined : decode(reply, text);
  });
}

function notInstalled(source: string, target: string): string {
  const pair = `${languageName(source)} to ${languageName(target)}`;
  const packages = debianPackages(source, target);
  if (!packages) return `Apertium has no pair for ${pair}. Install one, ${OTHER_PROVIDER}.`;
  return `Apertium's data for ${pair} is not installed. On Debian or Ubuntu, run "sudo apt-get install ${packages.join(' ')}", ${OTHER_PROVIDER}.`;
}
