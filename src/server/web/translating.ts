import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { countCodePoints } from '../../providers/kit/measure.ts';
import { projectOf } from '../access/guard.ts';
import { translateTypedText, typedTextDelay } from '../jobs/calls/typed-text.ts';
import type { BatchInput } from '../jobs/spec.ts';
import type { Services } from '../services.ts';
import { FILE_TIMEOUT_MS, timeoutFor } from '../timeouts.ts';
import { estimateFiles, estimateText } from './estimate.ts';
import { startJob } from './jobs.ts';
import { fileOrder, specOf, textOrder } from './order.ts';
import { uploadUri } from './storage.ts';
import type { OrderEstimate, TextTranslation } from './types.ts';

export function translatingRoutes(app: FastifyInstance, services: Services): void {
  const { allowance, interactive } = services;

  const estimating = {
    role: 'user',
    summary: 'What translating some uploads, or a text, would spend. It sends nothing',
    body: z.union([fileOrder, textOrder]),
  } as const;
  app.post<{ Body?: { text?: unknown } }>(
    '/api/estimates',
    { config: estimating },
    async (request): Promise<OrderEstimate> => {
      const order = (request.body?.text === undefined ? fileOrder : textOrder).parse(request.body);
      const spec = await specOf(order, request, services);
      if ('uploads' in order)
        return estimateFiles(request, services, spec, inputsOf(projectOf(request), order.uploads));
      allowance.checkCharacters(request.caller, countCodePoints(order.text));
      return estimateText(request, services, spec, order.text);
    },
  );

  const starting = { role: 'user', summary: 'Starts a batch on some uploads', body: fileOrder } as const;
  app.post('/api/jobs', { config: starting }, async (request) => {
    const order = fileOrder.parse(request.body);
    const inputs = inputsOf(projectOf(request), order.uploads);
    return startJob(request, services, { spec: await specOf(order, request, services), inputs });
  });

  const translating = { role: 'user', summary: 'Translates a text, and makes no job of it', body: textOrder } as const;
  app.post(
    '/api/translations',
    { config: translating },
    async (request): Promise<{ translations: TextTranslation[] }> => {
      const order = textOrder.parse(request.body);
      const characters = countCodePoints(order.text);
      allowance.checkCharacters(request.caller, characters);
      const spec = await specOf(order, request, services);
      const charge = await allowance.charge(request.caller, characters * spec.targets.length);
      const typed = { project: projectOf(request), spec, text: order.text };
      // A person waits for it, and may have to wait for a model's download.
      const work = interactive.runOnTexts(translateTypedText, typed, Date.now() + FILE_TIMEOUT_MS);
      const translations = await charge.unlessFailed(work, characters * spec.targets.length);
      await charge.giveBack(characters * translations.filter(({ failure }) => failure).length);
      return { translations };
    },
  );

  const watching = {
    role: 'user',
    summary: "What the project's texts are waiting for in this process, such as a download",
  } as const;
  app.get('/api/translations/delay', { config: watching }, async (request) => ({
    delay: await interactive.runOnTexts(typedTextDelay, projectOf(request), Date.now() + timeoutFor(0)),
  }));
}

function inputsOf(project: string, uploads: readonly string[]): BatchInput[] {
  return uploads.map((id) => ({ uri: uploadUri(project, id) }));
}
