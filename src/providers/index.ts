// The package's entry `wordferry/providers`: what a provider is made with.
export { listAt, valueAt } from '../core/json.ts';
export type { Limits } from '../core/request-limits.ts';
export { HttpClient, type ServiceReply, type ServiceRequest } from './kit/http/client.ts';
export { type Diagnosis, malformedReply, type Refusal, type Service } from './kit/http/faults.ts';
export { LanguageTable } from './kit/language-table.ts';
export { type Dialect, HTML, XML } from './kit/markup/dialect.ts';
export { readText } from './kit/markup/read.ts';
export { writeText } from './kit/markup/write.ts';
export { countCodePoints, countJsonBytes, measureCodePointsAndBytes } from './kit/measure.ts';
export { onlyTarget, readAnswers } from './kit/one-language.ts';
export type * from './provider.ts';
export { type FaultDetails, type FaultKind, ProviderError } from './provider-error.ts';
