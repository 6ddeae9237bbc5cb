// For the services that translate into one language at a time.

import type { ProviderReply, ProviderRequest } from '../provider.ts';
import { ProviderError } from '../provider-error.ts';
import { malformedReply, type Service } from './http/faults.ts';
import { readText } from './markup/read.ts';

/** Guards against a config file that raises `maxLanguages`. */
export function onlyTarget({ targets }: ProviderRequest, service: Service): string {
  const [target] = targets;
  if (target !== undefined && targets.length === 1) return target;
  const details = { exceeded: 'maxLanguages', limits: { maxLanguages: 1 } } as const;
  throw new ProviderError('too-large', `${service.title} takes one language in a request.`, details);
}

/** Answers are bound to texts by position alone, so a list of another length is worthless. */
export function readAnswers(
  answers: readonly unknown[],
  { texts, markup }: ProviderRequest,
  service: Service,
): ProviderReply['translations'] {
  if (answers.length !== texts.length) throw malformedReply(service);
  return texts.map(({ content }, index) => [readText(answers[index], content, markup)]);
}
