// Azure Translator 2026-06-06, in which each text has its own languages and options.
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { languageIn } from '../languages.ts';
import type { Services } from '../services.ts';
import { isHtml, refuseUnsupported, textType } from './fields.ts';
import { type AzureTarget, type AzureText, chainFor, checkTargetCount } from './translate.ts';

const TARGET = z.looseObject({
  language: z.string(),
  /** A model's id. */
  deploymentName: z.string().nullish(),
  allowFallback: z.boolean().nullish(),
  tone: z.enum(['formal', 'informal', 'neutral']).nullish(),
});

export const BODY_2026 = z.object({
  inputs: z
    .array(
      z.looseObject({ text: z.string(), language: z.string().nullish(), textType, targets: z.array(TARGET).min(1) }),
    )
    .min(1),
});

export async function readVersion2026({ body }: FastifyRequest, services: Services): Promise<AzureText[]> {
  return BODY_2026.parse(body).inputs.map((input, at) => {
    const field = `inputs.${at}`;
    refuseUnsupported(input);
    checkTargetCount(`${field}.targets`, input.targets.length);
    return {
      text: input.text,
      source: input.language ? languageIn(`${field}.language`, input.language) : undefined,
      html: isHtml(input.textType),
      targets: input.targets.map((target, index) => targetOf(target, `${field}.targets.${index}`, services)),
    };
  });
}

function targetOf(target: z.output<typeof TARGET>, field: string, services: Services): AzureTarget {
  const { language, deploymentName, allowFallback, tone } = target;
  refuseUnsupported(target);
  return {
    code: language,
    tag: languageIn(`${field}.language`, language),
    provider: chainFor(services, deploymentName ?? undefined, allowFallback ?? undefined),
    formality: tone === 'formal' || tone === 'informal' ? tone : undefined,
  };
}
