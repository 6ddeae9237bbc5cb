import type { FormatOptions } from '../../formats/format.ts';
import { invalid } from '../jobs/status.ts';

const PDF = 'application/pdf';
const DOCX = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';

export interface PdfRequest {
  readonly customizedAttribution?: string;
  readonly isTranslateNativePdfOnly?: boolean;
  readonly pdfNativeOnly?: boolean;
  readonly enableShadowRemovalNativePdf?: boolean;
  readonly enableRotationCorrection?: boolean;
}

/** `conversions` maps MIME types. As at Google, shadows and rotation are left alone unless the request says otherwise. */
export function pdfOptions(request: PdfRequest, conversions: Readonly<Record<string, string>> = {}): FormatOptions {
  const nativeOnly = request.isTranslateNativePdfOnly || request.pdfNativeOnly;
  if (nativeOnly && request.enableShadowRemovalNativePdf) {
    throw invalid(
      'enableShadowRemovalNativePdf cannot go with translating native PDF pages only. Leave one of them out.',
    );
  }
  for (const [from, to] of Object.entries(conversions)) {
    if (from !== to && (from !== PDF || to !== DOCX))
      throw invalid(`${from} cannot be converted to ${to}. Only ${PDF} can, to ${DOCX}.`);
  }
  return {
    convertTo: conversions[PDF] === DOCX ? 'docx' : undefined,
    attribution: request.customizedAttribution || undefined,
    ocr: !nativeOnly,
    removeShadows: request.enableShadowRemovalNativePdf === true,
    correctRotation: request.enableRotationCorrection === true,
  };
}
