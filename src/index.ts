// The package's main entry. A member that is marked @internal serves Wordferry's own server, and is not for programs.

export { type Buckets, openBuckets } from './buckets/buckets.ts';
export {
  type Diagnostic,
  type DiagnosticDetails,
  explain,
  type Hint,
  type OptionSpelling,
} from './core/diagnostics.ts';
export { InputError, type Place, UsageError, WordferryError } from './core/errors.ts';
export type { Quota } from './core/quota.ts';
export type { Atom, Code, Content, GlossedContent, Inline, PairEdge, Segment, Term } from './core/segment.ts';
export { plainText } from './core/segment.ts';
export { planRequests } from './dispatch/plan/planner.ts';
export type { Limits, Plan, PlanItem, PlannedRequest } from './dispatch/plan/types.ts';
export { type Audit, type AuditOptions, auditTranslation, type Violation } from './engine/audit/audit.ts';
export { type ExtractedSegment, type ExtractOptions, type ExtractResult, extract } from './engine/extract.ts';
export { type MergedTranslation, type MergeOptions, type MergeResult, merge } from './engine/merge.ts';
export {
  type Estimate,
  type Failure,
  JobError,
  type ProviderFigures,
  type Report,
  type RequestOutline,
  type Reuse,
  type Spending,
  type Totals,
  type Warning,
} from './engine/report.ts';
export { createTranslator } from './engine/translator.ts';
export type * from './engine/types.ts';
export { fileOutput } from './files/file-output.ts';
export type {
  Document,
  FileSample,
  Format,
  FormatEntry,
  FormatOptions,
  Input,
  ReadContext,
  Translation,
  TranslatorKind,
  Warn,
} from './formats/format.ts';
export { bytesInput, fileInput } from './formats/kit/input.ts';
export { createGlossary, type GlossaryOptions } from './glossary/create-glossary.ts';
export type { GlossaryEntry, Termbase } from './glossary/entry.ts';
export { findGlossaryFiles } from './glossary/find-files.ts';
export type { Glossary, GlossaryFigures } from './glossary/glossary.ts';
export { type LoadOptions, loadGlossary } from './glossary/load.ts';
export { type ExportTmxOptions, exportTmx, type ImportTmxOptions, importTmx } from './memory/tmx.ts';
export type { Config, FileEntry, LanguageSection } from './project/config/schema.ts';
export { type BilingualOptions, importTranslations } from './project/handoff/bilingual.ts';
export { type ConfigProposal, type ProposalOptions, proposeConfig } from './project/init/propose.ts';
export { openProject } from './project/project.ts';
export type * from './project/types.ts';
export type {
  BatchApi,
  Download,
  DownloadProgress,
  Draft,
  Example,
  Formality,
  LanguageStyle,
  Measure,
  PrepareOptions,
  Provider,
  ProviderBatchStatus,
  ProviderReply,
  ProviderRequest,
  ProviderSettings,
  ProviderText,
  Usage,
} from './providers/provider.ts';
export { type FaultDetails, type FaultKind, ProviderError } from './providers/provider-error.ts';
