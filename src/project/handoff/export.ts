import { InputError, UsageError } from '../../core/errors.ts';
import { tryLanguage } from '../../core/language.ts';
import { sameContent } from '../../core/segment.ts';
import { lengthLimits } from '../../engine/hints/length-limit.ts';
import type { SegmentResult, TranslateSegmentsOptions } from '../../engine/types.ts';
import { glossaryOf } from '../config/glossary.ts';
import type { SourceFile } from '../listing/source-file.ts';
import type { Workspace } from '../workspace.ts';
import { extractFile, type WrittenTranslation, WrittenTranslations } from './file-segments.ts';
import { writeHandoff } from './files.ts';
import type { ExportOptions, ExportResult } from './types.ts';
import { type HandoffFile, type HandoffUnit, handoffUnitOf, isSelected } from './unit.ts';

/** Writes the files' segments with their current translations. It sends nothing. */
export async function exportSegments(
  workspace: Workspace,
  { format = 'xliff-1.2', only }: ExportOptions,
): Promise<ExportResult> {
  const { files } = await workspace.list();
  const written = await WrittenTranslations.of(workspace, files);
  const lengthLimitOf = lengthLimits(workspace.settings.translator.maxLength);
  const handoff: HandoffFile[] = [];
  for (const file of files) {
    const { name } = file.input;
    const results = await lookUp(file, workspace);
    for (const to of file.to) {
      const units = results
        .filter(({ language }) => language === to)
        .map((result) => ({
          ...unitOf(result, written.find(name, to, result.segment)),
          maxLength: lengthLimitOf(result.segment),
        }));
      handoff.push({ file: name, from: results[0]?.source, to, units: units.filter((unit) => isSelected(unit, only)) });
    }
  }
  return { bytes: writeHandoff(handoff, format), units: handoff.flatMap(({ units }) => units).length };
}

/** What the translation memory and the glossary have for each of a file's segments. */
async function lookUp(file: SourceFile, workspace: Workspace): Promise<SegmentResult[]> {
  const { segments, language } = await extractFile(file, workspace);
  const translator = await workspace.translator();
  const results: SegmentResult[] = [];
  const routedTo = (provider: string | undefined): Record<string, string> | undefined =>
    provider === undefined ? undefined : Object.fromEntries(file.to.map((to) => [to, provider]));
  const options: TranslateSegmentsOptions = {
    name: file.input.name,
    from: file.from ?? (language && tryLanguage(language)),
    to: file.to,
    glossary: await glossaryOf(file.settings, workspace.folder, workspace.options.env),
    context: file.settings.context,
    routes: routedTo(file.provider),
    buy: false,
    onSegment: (result) => results.push(result),
  };
  const { report } = await translator.translateSegments(segments, options).catch((error: unknown) => {
    // A person can translate a pair that no provider has, and the pseudo provider has them all.
    if (!(error instanceof UsageError && error.code === 'unsupported-language')) throw error;
    return translator.translateSegments(segments, { ...options, routes: routedTo('pseudo') });
  });
  const whole = report.failures.find(({ id }) => id === undefined);
  if (whole) throw new InputError({ file: whole.file }, whole.reason, whole);
  return results;
}

/** An output's own text comes first, unless it is a machine's that a person has corrected since. */
function unitOf(result: SegmentResult, written: WrittenTranslation | undefined): HandoffUnit {
  const isUsable =
    result.provider !== 'pseudo' && !result.diagnostics.some(({ code }) => code === 'translation-replaced');
  const unit = handoffUnitOf(isUsable ? result : { ...result, answer: undefined, diagnostics: [] });
  if (!written || (!written.isByPerson && unit.state === 'approved')) return unit;
  const warnings = unit.target && sameContent(unit.target, written.target) ? unit.warnings : [];
  return { ...unit, target: written.target, state: written.isByPerson ? 'approved' : 'machine', warnings };
}
