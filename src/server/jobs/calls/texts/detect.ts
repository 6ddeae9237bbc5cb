import { workerCall } from '../../threads/worker-call.ts';

export const detectLanguages = workerCall(
  import.meta.url,
  'detectLanguages',
  ({ texts, html }: { texts: readonly string[]; html: boolean }, { translator }) =>
    Promise.all(texts.map((text) => translator.detectLanguage(html ? withoutTags(text) : text))),
);

/** Good enough to tell a language by. */
export function withoutTags(html: string): string {
  return html.replace(/<[a-z/!][^<>]*>|&#?\w+;/gi, ' ');
}
