import { valueAt } from '../core/json.ts';
import { baseLanguage } from '../core/language.ts';
import { HttpClient } from './kit/http/client.ts';
import { type Diagnosis, malformedReply, type Refusal, type Service } from './kit/http/faults.ts';
import { LanguageTable } from './kit/language-table.ts';
import { type Dialect, HTML } from './kit/markup/dialect.ts';
import { readText } from './kit/markup/read.ts';
import { escapeMarkup, writeText } from './kit/markup/write.ts';
import { Settings } from './kit/settings.ts';
import type { ProviderFactory } from './provider.ts';

const LANGUAGES = `af am ar as az ba be bg bho bn bo brx bs ca cs cy da de doi dsb dv el en es es-MX et eu fa fi fil fj fo
  fr fr-CA ga gl gom gu ha he hi hne hr hsb ht hu hy id ig ikt is it iu iu-Latn ja ka kk km kn ko ks ckb=ku ku=kmr ky lb
  ln lo lt lug lv lzh mai mg mi mk ml mn-Cyrl mn-Mong mni mr ms mt hmn=mww mww my nb ne nl nso nya or otq pa pl prs ps pt
  pt-PT ro ru run rw sd si sk sl sm sn so sq sr-Cyrl sr-Latn st sv sw ta te th ti tk tlh-Latn tlh-Piqd tn to tr tt ty ug
  uk ur uz vi xh yo yua yue zh-Hans zh-Hant zu`;

const TIERS = ['F0', 'S1', 'S2', 'S3', 'S4', 'C2', 'C3', 'C4'] as const;

/** Azure holds a tier to a sixtieth of its hourly quota in any minute. */
const CHARACTERS_A_MINUTE: Readonly<Record<(typeof TIERS)[number], number>> = {
  F0: 33_300,
  S1: 666_600,
  S2: 666_600,
  C2: 666_600,
  S3: 2_000_000,
  C3: 2_000_000,
  S4: 3_333_300,
  C4: 3_333_300,
};

/** A custom system is slower: 3,600 characters a second, and up to 120 seconds for a request. */
const CUSTOM_CHARACTERS_A_MINUTE = 216_000;
const CUSTOM_TIMEOUT_MS = 130_000;

const LANGUAGE_CODES = [400003, 400006, 400019, 400023, 400035, 400036, 400075, 400079];

function diagnose({ json }: Refusal): Diagnosis | undefined {
  const code = Number(valueAt(json, 'error', 'code'));
  if (code === 400050 || code === 400077) return { kind: 'too-large', exceeded: 'maxCharacters' };
  if (code === 400072) return { kind: 'too-large', exceeded: 'maxTexts' };
  if (code === 400002) return { kind: 'setup', advice: 'The model must be the category ID of a custom system.' };
  // A custom system is not ready yet, and will be in a few minutes.
  if (code === 408001) return { kind: 'unavailable', retryAfterMs: 60_000 };
  if (code === 403001) return { kind: 'exhausted' };
  return LANGUAGE_CODES.includes(code) ? { kind: 'language' } : undefined;
}

/** HTML with the dynamic dictionary, which Azure reads in plain text too. There it decodes no entity. */
const DIALECT: Dialect = {
  ...HTML,
  term({ source, target }, markup) {
    const [phrase, translation] = markup ? [escapeMarkup(source), escapeMarkup(target)] : [source, target];
    const attribute = translation.includes('"') ? `'${translation}'` : `"${translation}"`;
    return `<mstrans:dictionary translation=${attribute}>${phrase}</mstrans:dictionary>`;
  },
};

/** A resource's own host serves the API below a path that the portal does not show. */
function withApiPath(endpoint: string): string {
  return /\.cognitiveservices\.azure\.\w+$/.test(endpoint) ? `${endpoint}/translator/text/v3.0` : endpoint;
}

export const azure: ProviderFactory = (section, env) => {
  const settings = new Settings('azure', section, env);
  const key = settings.text('key', 'AZURE_TRANSLATOR_KEY');
  const region = settings.text('region', 'AZURE_TRANSLATOR_REGION');
  const tier = settings.choice('tier', TIERS, 'AZURE_TRANSLATOR_TIER');
  const category = settings.text('model');
  const profanity = settings.choice('profanity', ['Marked', 'Deleted']);
  const languages = new LanguageTable(LANGUAGES, settings.list('languages'));
  const endpoint = settings.endpoint('AZURE_TRANSLATOR_ENDPOINT') ?? 'https://api.cognitive.microsofttranslator.com';
  const service: Service = {
    title: 'Azure Translator',
    endpoint: withApiPath(endpoint),
    secrets: [key],
    signInAdvice: 'Check the key in AZURE_TRANSLATOR_KEY, and that AZURE_TRANSLATOR_REGION names its region.',
    diagnose,
  };
  const http = new HttpClient(service, env);
  const headers = { 'ocp-apim-subscription-key': key, 'ocp-apim-subscription-region': region };
  const pace = category && tier !== 'F0' ? CUSTOM_CHARACTERS_A_MINUTE : tier && CHARACTERS_A_MINUTE[tier];

  return {
    name: 'azure',
    model: category,
    variant: profanity,
    account: key,
    limits: { maxCharacters: 50_000, maxTexts: 1000 },
    quotas: pace ? [{ amount: pace, unit: 'characters', windowMs: 60_000 }] : undefined,
    price: tier === 'F0' ? 0 : category ? 40 : 10,
    detectsSource: true,
    languages: () => languages.tags(),
    supports: (source, target) => languages.translates(source, target),
    caveats: ({ target }) => languages.caveats(target, service.title),
    // The dictionary needs a stated source, and English on one side.
    holdsTerms: (source, target) => source !== undefined && [source, target].map(baseLanguage).includes('en'),
    measure: ({ content }, markup) => ({ size: writeText(content, markup, DIALECT).length }),
    timeoutMs: category ? () => CUSTOM_TIMEOUT_MS : undefined,
    problem: () => (key ? undefined : settings.missing('key', 'AZURE_TRANSLATOR_KEY')),
    close: () => http.close(),

    async send({ source, targets, texts, markup }, signal) {
      // Two targets can share a code, as de-AT and de-CH do.
      const codes = targets.map((target) => languages.code(target));
      const distinctCodes = [...new Set(codes)];
      const columns = codes.map((code) => distinctCodes.indexOf(code));

      const query = new URLSearchParams({ 'api-version': '3.0' });
      if (source) query.set('from', languages.code(source));
      for (const code of distinctCodes) query.append('to', code);
      if (markup) query.set('textType', 'html');
      if (category) {
        query.set('category', category);
        // Otherwise the general model answers where the custom one lacks the languages, and nothing says so.
        query.set('allowFallback', 'false');
      }
      if (profanity) query.set('profanityAction', profanity);

      const body = texts.map(({ content }) => ({ text: writeText(content, markup, DIALECT) }));
      const { json } = await http.json({ path: `/translate?${query}`, headers, body }, signal);
      if (!Array.isArray(json) || json.length !== texts.length) throw malformedReply(service);

      const translations = texts.map(({ content }, row) => {
        const answers = valueAt(json[row], 'translations');
        if (!Array.isArray(answers) || answers.length !== distinctCodes.length) throw malformedReply(service);
        return columns.map((column) => readText(valueAt(answers[column], 'text'), content, markup));
      });
      return { translations };
    },
  };
};
