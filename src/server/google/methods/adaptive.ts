import type { Example } from '../../../providers/provider.ts';
import { codePointsIn } from '../../access/allowance.ts';
import { translateAdaptively } from '../../jobs/calls/texts/adaptive.ts';
import { translationsInto } from '../../jobs/calls/texts/order.ts';
import type { GlossaryChoice } from '../../jobs/glossary-cache.ts';
import { invalid } from '../../jobs/status.ts';
import { languageIn } from '../../languages.ts';
import { chooseTarget, type GlossaryConfig } from '../choices.ts';
import type { Call, Method } from '../method.ts';
import { parseName, parseNameIn } from '../names.ts';
import { DATASETS, datasetAt } from './datasets.ts';
import { admitTexts, isHtml, withAndWithout } from './text.ts';

interface ReferenceConfig {
  readonly referenceSentencePairLists?: readonly {
    readonly referenceSentencePairs?: readonly { readonly sourceSentence?: string; readonly targetSentence?: string }[];
  }[];
  readonly sourceLanguageCode?: string;
  readonly targetLanguageCode?: string;
}

interface AdaptiveRequest {
  readonly parent?: string;
  readonly dataset?: string;
  readonly content?: readonly string[];
  readonly mimeType?: string;
  readonly referenceSentenceConfig?: ReferenceConfig;
  readonly glossaryConfig?: GlossaryConfig;
}

async function run(request: AdaptiveRequest, call: Call): Promise<object> {
  const { content: texts = [], referenceSentenceConfig: own, glossaryConfig } = request;
  const { allowance, interactive } = call.services;
  const scope = parseName(call, 'parent', request.parent);
  const { characters, deadline } = admitTexts(call, 'content', texts);
  const html = isHtml(request.mimeType, false);
  if (!request.dataset && !own)
    throw invalid('The request has no pairs to follow. Give dataset, or referenceSentenceConfig.');
  const dataset = request.dataset
    ? await datasetAt(call, parseNameIn(scope, call, 'dataset', request.dataset, DATASETS))
    : undefined;
  const references = referencesOf(own, texts.length);
  // They are sent to the provider too.
  allowance.checkCharacters(
    call.caller,
    codePointsIn(references.flat().flatMap(({ source, target }) => [source, target])),
  );
  const source = languageIn('referenceSentenceConfig.sourceLanguageCode', dataset?.source ?? own?.sourceLanguageCode);
  const { code, tag, provider, glossary } = await chooseTarget(call, scope, source, {
    field: 'referenceSentenceConfig.targetLanguageCode',
    code: dataset?.target ?? own?.targetLanguageCode,
    model: 'general/translation-llm',
    glossaryConfig,
  });
  const charge = await allowance.charge(call.caller, characters);

  async function translate(glossary?: GlossaryChoice, isRepeat?: boolean): Promise<object[]> {
    const settings = { project: scope.project, source, targets: [tag], html, provider, glossary, isRepeat };
    const order = { settings, texts, deadline, dataset, references };
    const answer = await charge.settle(order, interactive.runOnTexts(translateAdaptively, order, deadline));
    return translationsInto(tag, answer).map((translatedText) => ({ translatedText }));
  }
  return { ...(await withAndWithout(glossary, translate)), languageCode: code };
}

function referencesOf(config: ReferenceConfig | undefined, count: number): Example[][] {
  const lists = config?.referenceSentencePairLists ?? [];
  if (lists.length > 0 && lists.length !== count) {
    throw invalid(
      `referenceSentencePairLists has ${lists.length} lists for ${count} texts. Give one list for each text.`,
    );
  }
  return lists.map(({ referenceSentencePairs = [] }) =>
    referenceSentencePairs.map(({ sourceSentence: source, targetSentence: target }) => {
      if (source && target) return { source, target };
      throw invalid('A reference pair lacks a sentence. Give each a sourceSentence and a targetSentence.');
    }),
  );
}

export const ADAPTIVE_METHODS: Readonly<Record<string, Method>> = { AdaptiveMtTranslate: { role: 'user', run } };
