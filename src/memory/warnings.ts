import type { Diagnostic } from '../core/diagnostics.ts';

/** A translation's quality warnings as the translation memory keeps them. */
export function encodeWarnings(warnings: readonly Diagnostic[] | undefined): string | undefined {
  return warnings?.length ? JSON.stringify(warnings) : undefined;
}

/** Older entries hold one message on each line, and no codes. */
export function decodeWarnings(stored: string | undefined): Diagnostic[] | undefined {
  if (!stored) return undefined;
  if (stored.startsWith('[{')) return JSON.parse(stored) as Diagnostic[];
  return stored.split('\n').map((message) => ({ code: 'quality-warning', message }));
}
