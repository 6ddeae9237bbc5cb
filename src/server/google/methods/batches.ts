import { checkBucket } from '../../access/caller.ts';
import { checkTargetCount } from '../../jobs/inputs.ts';
import { folderOf } from '../../jobs/output-names.ts';
import type { BatchInput, BatchSpec, Target } from '../../jobs/spec.ts';
import { invalid } from '../../jobs/status.ts';
import { languageIn } from '../../languages.ts';
import { chooseTarget, type GlossaryConfig } from '../choices.ts';
import { type DocumentFields, formatOptionsIn } from '../format-options.ts';
import { checkLabels, type Labels } from '../labels.ts';
import type { Call, Method } from '../method.ts';
import { GLOBAL, type Name, parseName } from '../names.ts';
import { operationOf } from './operations.ts';

interface BatchRequest extends DocumentFields {
  readonly parent?: string;
  readonly sourceLanguageCode?: string;
  readonly targetLanguageCodes?: readonly string[];
  readonly models?: Readonly<Record<string, string>>;
  readonly glossaries?: Readonly<Record<string, GlossaryConfig>>;
  readonly inputConfigs?: readonly {
    readonly mimeType?: string;
    readonly gcsSource?: { readonly inputUri?: string };
  }[];
  readonly outputConfig?: { readonly gcsDestination?: { readonly outputUriPrefix?: string } };
  readonly labels?: Labels;
  readonly formatConversions?: Readonly<Record<string, string>>;
}

async function submit(kind: BatchSpec['kind'], request: BatchRequest, call: Call): Promise<object> {
  const { caller, services, api } = call;
  const scope = parseName(call, 'parent', request.parent);
  if (scope.parent.endsWith(`/locations/${GLOBAL}`))
    throw invalid('A batch cannot run in the location global. Use another, such as us-central1.');
  const { labels } = request;
  checkLabels(labels);
  const source = languageIn('sourceLanguageCode', request.sourceLanguageCode);
  const targets = await targetsOf(request, call, scope, source);
  const prefix = request.outputConfig?.gcsDestination?.outputUriPrefix;
  if (!prefix)
    throw invalid('outputConfig.gcsDestination.outputUriPrefix is required. Give a folder, such as gs://BUCKET/out/.');
  const destination = folderOf(prefix);
  const inputs = inputsOf(request);
  for (const uri of [destination, ...inputs.map((input) => input.uri)]) checkBucket(caller, uri);
  const formatOptions = kind === 'document' ? formatOptionsIn(request, request.formatConversions) : undefined;

  // Its characters are charged once they are counted.
  await services.allowance.charge(caller);
  const origin = { project: scope.project, location: scope.location, api, keyId: caller.key?.id };
  const job = await services.jobs.submit(origin, { kind, source, targets, destination, formatOptions, labels }, inputs);
  return operationOf(job, call, scope);
}

async function targetsOf(request: BatchRequest, call: Call, scope: Name, source: string): Promise<Target[]> {
  const field = 'targetLanguageCodes';
  const codes = new Map(request.targetLanguageCodes?.map((code) => [languageIn(field, code), code]));
  if (codes.size === 0) throw invalid(`${field} is empty. Give at least one language code, such as es.`);
  const byTag = <Value>(name: string, byCode: Readonly<Record<string, Value>> = {}): Map<string, Value> => {
    const stray = Object.keys(byCode).find((code) => !codes.has(languageIn(`A key of ${name}`, code)));
    if (stray) throw invalid(`${name} has the key "${stray}", which is not in ${field}. Add it there, or remove it.`);
    return new Map(Object.entries(byCode).map(([code, value]) => [languageIn(name, code), value]));
  };
  const [models, glossaries] = [byTag('models', request.models), byTag('glossaries', request.glossaries)];
  checkTargetCount(call.services.limits, codes.size);
  const targets: Target[] = [];
  for (const [tag, code] of codes) {
    targets.push(
      await chooseTarget(call, scope, source, {
        field,
        code,
        model: models.get(tag),
        glossaryConfig: glossaries.get(tag),
      }),
    );
  }
  return targets;
}

function inputsOf({ inputConfigs = [] }: BatchRequest): BatchInput[] {
  if (inputConfigs.length === 0) throw invalid('inputConfigs is empty. Give at least one file or wildcard.');
  return inputConfigs.map(({ gcsSource, mimeType }, index) => {
    if (gcsSource?.inputUri) return { uri: gcsSource.inputUri, mimeType };
    throw invalid(`inputConfigs[${index}].gcsSource.inputUri is required. Give a file, such as gs://BUCKET/a.txt.`);
  });
}

export const BATCH_METHODS: Readonly<Record<string, Method>> = {
  BatchTranslateText: { role: 'user', run: (request, call) => submit('text', request, call) },
  BatchTranslateDocument: { role: 'user', run: (request, call) => submit('document', request, call) },
};
