import { posix } from 'node:path';
import { StorageError } from '../../../files/storage-error.ts';
import type { FormatEntry, Input } from '../../../formats/format.ts';
import { bytesInput } from '../../../formats/kit/input.ts';
import { chooseFormat, formatNamed, formatOfFile } from '../../../formats/registry.ts';
import { checkBucket } from '../../access/caller.ts';
import { countDocument, type DocumentOrder, translateDocument } from '../../jobs/calls/document.ts';
import { hasQuotas } from '../../jobs/key-quota.ts';
import { checkLimit } from '../../jobs/limits.ts';
import { flatten, folderOf } from '../../jobs/output-names.ts';
import type { Target } from '../../jobs/spec.ts';
import { invalid, StatusError } from '../../jobs/status.ts';
import { languageIn } from '../../languages.ts';
import { FILE_TIMEOUT_MS } from '../../timeouts.ts';
import { chooseTarget, type GlossaryConfig } from '../choices.ts';
import { type DocumentFields, formatOptionsIn, outputTypeOf } from '../format-options.ts';
import { checkLabels, type Labels } from '../labels.ts';
import { type Call, deadlineOf, type Method } from '../method.ts';
import { parseName } from '../names.ts';

interface DocumentInputConfig {
  readonly content?: Uint8Array;
  readonly gcsSource?: { readonly inputUri?: string };
  readonly mimeType?: string;
}

interface TranslateDocumentRequest extends DocumentFields {
  readonly parent?: string;
  readonly sourceLanguageCode?: string;
  readonly targetLanguageCode?: string;
  readonly documentInputConfig?: DocumentInputConfig;
  readonly documentOutputConfig?: {
    readonly gcsDestination?: { readonly outputUriPrefix?: string };
    readonly mimeType?: string;
  };
  readonly model?: string;
  readonly glossaryConfig?: GlossaryConfig;
  readonly labels?: Labels;
}

async function run(request: TranslateDocumentRequest, call: Call): Promise<object> {
  const { sourceLanguageCode, targetLanguageCode: code, model, glossaryConfig } = request;
  const { documentInputConfig: from = {}, documentOutputConfig: to = {} } = request;
  const { allowance, interactive } = call.services;
  const deadline = deadlineOf(call, FILE_TIMEOUT_MS);
  const scope = parseName(call, 'parent', request.parent);
  checkLabels(request.labels);
  const source = sourceLanguageCode ? languageIn('sourceLanguageCode', sourceLanguageCode) : undefined;
  const target = await chooseTarget(call, scope, source, { field: 'targetLanguageCode', code, model, glossaryConfig });
  const { input, format } = await openDocument(call, from);
  const inputType = from.mimeType || format.mimeTypes?.[0] || 'application/octet-stream';
  const mimeType = to.mimeType || outputTypeOf(inputType);
  const formatOptions = formatOptionsIn(request, { [inputType]: mimeType });

  const uri = from.gcsSource?.inputUri;
  const extension =
    formatOptions.convertTo ?? format.outputExtension ?? ((uri && posix.extname(uri).slice(1)) || format.extensions[0]);
  const prefix = to.gcsDestination?.outputUriPrefix;
  const copies = prefix
    ? await freeNames(call, prefix, uri ? flatten(uri) : 'translated_document', target, extension)
    : undefined;
  const order: DocumentOrder = {
    project: scope.project,
    name: input.name,
    bytes: await input.bytes(),
    format: format.name,
    formatOptions,
    source,
    target,
    copies,
  };
  const isMetered = call.caller.key && hasQuotas(call.caller.key);
  const characters = isMetered ? await interactive.runOnFile(countDocument, order, deadline) : 0;
  const charge = await allowance.charge(call.caller, characters);

  const { plain, glossary, detected } = await charge.unlessFailed(
    interactive.runOnFile(translateDocument, order, deadline),
    characters,
  );
  const translationOf = ({ buffer, byteOffset, length }: Uint8Array): object => ({
    byteStreamOutputs: [Buffer.from(buffer, byteOffset, length).toString('base64')],
    mimeType,
    detectedLanguageCode: detected,
  });
  return {
    documentTranslation: translationOf(plain),
    glossaryDocumentTranslation: glossary && translationOf(glossary),
    model: model || undefined,
    glossaryConfig: glossary && glossaryConfig,
  };
}

async function openDocument(
  call: Call,
  { content, gcsSource, mimeType }: DocumentInputConfig,
): Promise<{ input: Input; format: FormatEntry }> {
  const { buckets, limits } = call.services;
  const uri = gcsSource?.inputUri;
  if (uri) checkBucket(call.caller, uri);
  else if (!content?.length) throw invalid('documentInputConfig has no document. Give content, or gcsSource.inputUri.');
  const implied = mimeType ? formatNamed(mimeType) : formatOfFile(uri ?? '');
  if (!implied) throw invalid("The document's format is not known. Give documentInputConfig.mimeType.");
  const input = uri ? await buckets.input(uri) : bytesInput(`document.${implied.extensions[0]}`, content ?? '');
  const describe = (bytes: string): string => `${input.name}: it has ${bytes} bytes`;
  checkLimit(limits, 'documentBytes', input.size, describe, 'Use batchTranslateDocument.');
  return { input, format: (await chooseFormat(input, { name: mimeType ? implied.name : undefined })) ?? implied };
}

/** Refuses, before anything is bought, to write over a file. */
async function freeNames(
  call: Call,
  prefix: string,
  stem: string,
  target: Target,
  extension = '',
): Promise<DocumentOrder['copies']> {
  const start = `${folderOf(prefix)}${stem}_${target.code}`;
  checkBucket(call.caller, start);
  const copies = {
    plain: `${start}_translations.${extension}`,
    glossary: `${start}_glossary_translations.${extension}`,
  };
  for (const uri of target.glossary ? Object.values(copies) : [copies.plain]) {
    const found = await call.services.buckets.input(uri).catch((error: unknown) => {
      if (!(error instanceof StorageError && error.fault === 'not-found')) throw error;
    });
    if (found)
      throw new StatusError('ALREADY_EXISTS', `${uri} exists already. Delete it, or choose another destination.`);
  }
  return copies;
}

export const DOCUMENT_METHODS: Readonly<Record<string, Method>> = { TranslateDocument: { role: 'user', run } };
