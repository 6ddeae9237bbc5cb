import type { FormatOptions } from '../../formats/format.ts';
import { BUILT_IN_FORMATS, formatNamed, remoteFormatOptions } from '../../formats/registry.ts';
import { invalid } from '../jobs/status.ts';

const PDF = 'application/pdf';
const DOCX = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';

export interface DocumentFields {
  /** Wordferry's addition to Google's messages: the library's format options, each as text. */
  readonly formatOptions?: Readonly<Record<string, string>>;
  readonly customizedAttribution?: string;
  readonly isTranslateNativePdfOnly?: boolean;
  readonly pdfNativeOnly?: boolean;
  readonly enableShadowRemovalNativePdf?: boolean;
  readonly enableRotationCorrection?: boolean;
}

/** `conversions` maps MIME types. As at Google, shadows and rotation are left alone unless the request says otherwise. */
export function formatOptionsIn(
  request: DocumentFields,
  conversions: Readonly<Record<string, string>> = {},
): FormatOptions {
  const nativeOnly = request.isTranslateNativePdfOnly || request.pdfNativeOnly;
  if (nativeOnly && request.enableShadowRemovalNativePdf) {
    throw invalid(
      'enableShadowRemovalNativePdf cannot go with translating native PDF pages only. Leave one of them out.',
    );
  }
  for (const [from, to] of Object.entries(conversions)) {
    const usual = outputTypeOf(from);
    if (to === usual || (from === PDF && to === DOCX)) continue;
    throw invalid(
      `${from} cannot be converted to ${to}. It is written as ${usual}, and only ${PDF} can also be as ${DOCX}.`,
    );
  }
  return {
    convertTo: conversions[PDF] === DOCX ? 'docx' : undefined,
    attribution: request.customizedAttribution || undefined,
    ocr: !nativeOnly,
    removeShadows: request.enableShadowRemovalNativePdf === true,
    correctRotation: request.enableRotationCorrection === true,
    ...remoteFormatOptions(request.formatOptions),
  };
}

/** An old Office format is written as the modern one. Any other stays as it is. */
export function outputTypeOf(mimeType: string): string {
  const { outputExtension } = BUILT_IN_FORMATS.find(({ mimeTypes }) => mimeTypes?.includes(mimeType)) ?? {};
  return (outputExtension && formatNamed(outputExtension).mimeTypes?.[0]) || mimeType;
}
