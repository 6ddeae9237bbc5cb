// The engine's estimate, with what only the server knows: the measured speed, the key's quotas and the page's names.

import type { FastifyRequest } from 'fastify';
import { explain } from '../../core/diagnostics.ts';
import { sameLanguage } from '../../core/language.ts';
import { dollars } from '../../engine/job/cost-limit.ts';
import type { Estimate, Failure } from '../../engine/report.ts';
import { projectOf } from '../access/guard.ts';
import { estimateBatch } from '../jobs/calls/estimate.ts';
import { estimateTypedText } from '../jobs/calls/typed-text.ts';
import { resolveInputs } from '../jobs/inputs.ts';
import { quotaBalances, quotaRefusal } from '../jobs/key-quota.ts';
import type { BatchInput, BatchSpec } from '../jobs/spec.ts';
import { asField } from '../jobs/spelling.ts';
import type { Services } from '../services.ts';
import { timeoutFor } from '../timeouts.ts';
import { setupProblem } from './providers.ts';
import { measuredSeconds } from './speed.ts';
import { shownDiagnostic, shownName } from './storage.ts';
import type { OrderEstimate } from './types.ts';

export async function estimateFiles(
  request: FastifyRequest,
  services: Services,
  spec: BatchSpec,
  inputs: readonly BatchInput[],
): Promise<OrderEstimate> {
  const all = await resolveInputs(services.buckets, services.limits, spec, inputs);
  const order = { project: projectOf(request), spec, files: all.filter(({ problem }) => !problem) };
  const estimate = await services.interactive.runOnFile(estimateBatch, order);
  const unknown = all.flatMap(({ uri, problem }) =>
    problem ? { file: uri, code: 'unknown-format', reason: problem } : [],
  );
  return completed({ ...estimate, failures: [...unknown, ...estimate.failures] }, spec, request, services);
}

export async function estimateText(
  request: FastifyRequest,
  services: Services,
  spec: BatchSpec,
  text: string,
): Promise<OrderEstimate> {
  const typed = { project: projectOf(request), spec, text };
  const estimate = await services.interactive.runOnTexts(
    estimateTypedText,
    typed,
    Date.now() + timeoutFor(text.length),
  );
  // The engine names a text by its place in a list, which has only this one.
  const unplaced = { file: '', id: undefined };
  const failures = estimate.failures.map((failure) => ({ ...failure, ...unplaced }));
  const warnings = estimate.warnings.map((warning) => ({ ...warning, ...unplaced }));
  return completed({ ...estimate, failures, warnings }, spec, request, services);
}

/** The engine plans also for a provider that lacks its key or a language's data, and the job would then fail. */
async function setupFailures(
  { detected, requests }: Estimate,
  spec: BatchSpec,
  { models }: Services,
): Promise<Failure[]> {
  const sources = spec.source ? [spec.source] : [...new Set(Object.values(detected))];
  const failures: Failure[] = [];
  for (const { provider, tag: target } of requests > 0 ? spec.targets : []) {
    const providers = await models.providers(provider, target);
    const problems = sources.map((source) =>
      sameLanguage(source, target) ? undefined : setupProblem(providers, { source, target }),
    );
    const reason = setupProblem(providers) ?? problems.find(Boolean);
    if (reason) failures.push({ file: '', language: target, code: 'provider-setup', reason });
  }
  return failures;
}

async function completed(
  estimate: Estimate,
  spec: BatchSpec,
  { caller: { key } }: FastifyRequest,
  services: Services,
): Promise<OrderEstimate> {
  const { db } = services.store;
  const notSetUp = await setupFailures(estimate, spec, services);
  const isHopeless = notSetUp.length === spec.targets.length && new Set(Object.values(estimate.detected)).size <= 1;
  const overQuota = key && (await quotaRefusal(db, key, { requests: 1, characters: estimate.totals.characters }));
  return {
    ...estimate,
    detected: Object.fromEntries(Object.entries(estimate.detected).map(([uri, tag]) => [shownName(uri), tag])),
    warnings: estimate.warnings.map((warning) => {
      const diagnostic = shownDiagnostic(warning);
      return {
        ...warning,
        file: warning.file && shownName(warning.file),
        message: explain(diagnostic, asField),
        diagnostic,
      };
    }),
    failures: [...notSetUp, ...estimate.failures].map((failure) => {
      const diagnostic = shownDiagnostic({ code: failure.code, message: failure.reason, hint: failure.hint });
      return { ...failure, file: shownName(failure.file), reason: explain(diagnostic, asField), diagnostic };
    }),
    measuredSeconds: await measuredSeconds(db, estimate),
    balances: key ? await quotaBalances(db, key) : [],
    refusal: isHopeless
      ? 'The server is not set up for any of these languages.'
      : (capRefusal(estimate, spec) ?? overQuota?.message),
  };
}

function capRefusal({ cost }: Estimate, { maxCost }: BatchSpec): string | undefined {
  if (maxCost === undefined || (cost !== null && cost <= maxCost)) return undefined;
  if (cost === null) return 'The cost cap cannot be held, since the price of the provider is unknown. Remove the cap.';
  return `It would cost about ${dollars(cost)}, and the cost cap is ${dollars(maxCost)}. Raise the cap, or translate less.`;
}
