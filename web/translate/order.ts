import type { Order, ProviderOffer, Session } from '../lib/api.ts';
import { COST_CAP_ADVICE, parseDollars } from '../lib/dollars.ts';
import { counted, languageList, languageName } from '../lib/format.ts';
import type { Draft } from './draft.ts';
import { formatOptionsFor } from './option-fields.tsx';

/** What a draft asks of the server, or why it cannot be sent yet. A `problem` is one that the person must mend. */
export type Readiness = { readonly order: Order } | { readonly waitingFor: string } | { readonly problem: string };

export function readinessOf(draft: Draft, offer: ProviderOffer | undefined, session: Session): Readiness {
  const { mode, text, uploads, pending, settings, costCap } = draft;
  const { source, targets } = settings;
  if (offer?.problem) return { problem: `This provider is not set up on the server. ${offer.problem}` };
  const lacking = offer ? targets.filter((tag) => !offer.targets.includes(tag)) : [];
  if (lacking.length > 0) {
    const pair = `${source ? `from ${languageName(source)} ` : ''}into ${languageList(lacking, Infinity)}`;
    return { problem: `This provider does not translate ${pair}. Change the languages, or the provider.` };
  }
  const maxCost = parseDollars(costCap);
  if (Number.isNaN(maxCost)) return { problem: COST_CAP_ADVICE };

  if (mode === 'files' && pending.some(({ failure }) => failure)) {
    return { problem: 'A file could not be uploaded. Try it again, or remove it.' };
  }
  if (mode === 'files' && pending.length > 0) return { waitingFor: `Uploading ${counted(pending.length, 'file')}…` };
  if (mode === 'text' && text.trim() === '') return { waitingFor: 'Type or paste some text.' };
  if (mode === 'files' && uploads.length === 0) return { waitingFor: 'Add a file or a folder.' };
  if (targets.length === 0) return { waitingFor: 'Pick a language under “Into”.' };

  const values = formatOptionsFor(draft, session).map(([name]) => [name, settings.formatOptions?.[name]]);
  const formatOptions = Object.fromEntries(values.filter(([, value]) => value));
  const content = mode === 'text' ? { text } : { uploads: uploads.map(({ id }) => id) };
  return { order: { ...settings, ...content, formatOptions, maxCost } };
}
