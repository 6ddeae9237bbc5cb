import { cached } from '../../core/collections.ts';
import type { Diagnostic } from '../../core/diagnostics.ts';
import { diagnosticOf, UsageError, WordferryError } from '../../core/errors.ts';
import { lengthLimits } from '../../engine/hints/length-limit.ts';
import { syntaxesOfOptions } from '../../formats/kit/placeholders.ts';
import type { Glossary } from '../../glossary/glossary.ts';
import { glossaryOf } from '../config/glossary.ts';
import type { SourceFile } from '../listing/source-file.ts';
import { orphanMessage } from '../sync/sync-run.ts';
import type { FileUpdate, TargetText, TargetUpdate } from '../sync/update.ts';
import { Updates } from '../sync/updates.ts';
import type { Workspace } from '../workspace.ts';
import { type Problem, WARNING_CODES } from './problems.ts';
import type { TargetFile } from './target-file.ts';
import { type TextRules, textProblems } from './text-problems.ts';

export interface Inspection {
  readonly targets: AsyncIterable<TargetFile>;
  /** Those that are no output's: sources that cannot be read, and outputs whose source is gone. Complete after `targets`. */
  readonly otherProblems: readonly Problem[];
}

type TextPlace = Pick<TargetText, 'line'> & { readonly key?: string };
type Place = Pick<Problem, 'input' | 'file' | 'language'>;

/**
 * Reads each output beside its source. It never looks at the translation memory, so every checkout gives the same
 * result. Without `inspectsAll`, a page that the lock file shows to be an unchanged machine's is not looked into.
 */
export async function inspect(workspace: Workspace, inspectsAll: boolean): Promise<Inspection> {
  const listing = await workspace.list();
  if (listing.files.some(({ outputs }) => outputs.size === 0)) {
    const hint = { option: 'output', text: 'Give {option}, or list files in wordferry.yaml.' };
    throw new UsageError('There are no outputs to look at.', { hint });
  }
  const { values, translator } = workspace.settings;
  const isError = errorTest(values.strict);
  const problemAt = (place: Place, diagnostic: Diagnostic, text?: TextPlace): Problem => {
    const { code, message, hint } = diagnostic;
    const [file, line] = [diagnostic.place?.file ?? place.file, diagnostic.place?.line ?? text?.line()];
    return { severity: isError(code) ? 'error' : 'warning', code, ...place, file, line, key: text?.key, message, hint };
  };
  const glossaries = new Map<unknown, Promise<Glossary | undefined>>();
  const glossaryFor = ({ settings }: SourceFile): Promise<Glossary | undefined> =>
    cached(glossaries, settings, () => glossaryOf(settings, workspace.folder, workspace.options.env));
  const hasRules =
    translator.maxLength !== undefined || (await Promise.all(listing.files.map(glossaryFor))).some(Boolean);
  const updates = await Updates.open(workspace, listing, { inspectsAll: inspectsAll || hasRules, isReadOnly: true });
  const lengthLimitOf = lengthLimits(translator.maxLength);
  const otherProblems: Problem[] = [];

  async function* targetsOf(file: SourceFile, update: FileUpdate): AsyncIterable<TargetFile> {
    const [input, { from }] = [file.input.name, update];
    for (const { target, error } of update.blocked) {
      const { path: output, language } = target;
      yield {
        input,
        from,
        output,
        language,
        texts: [],
        problems: [problemAt({ input, file: output, language }, diagnosticOf(error))],
      };
    }
    const terms = (await glossaryFor(file))?.use(file.to, () => {});
    for (const each of update.targets) {
      const { path: output, language } = each.target;
      const matcher = await terms?.matcher(from, language);
      const texts = each.texts();
      const found = problemsOf(each, texts, {
        language,
        matcher,
        lengthLimitOf,
        placeholders: syntaxesOfOptions(file.formatOptions),
      });
      const problems = found.map(([diagnostic, text]) =>
        problemAt({ input, file: output, language }, diagnostic, text),
      );
      yield {
        input,
        from,
        output,
        language,
        texts,
        problems,
        isEdited: update.kind === 'whole' ? each.contents().edited : undefined,
      };
    }
  }

  async function* targets(): AsyncIterable<TargetFile> {
    for (const file of listing.files) {
      const { name } = file.input;
      try {
        yield* targetsOf(file, await updates.update(file, await updates.targetsOf(file), updates.contextOf(file)));
      } catch (error) {
        if (!(error instanceof WordferryError) || error instanceof UsageError) throw error;
        otherProblems.push(problemAt({ input: name, file: name }, error.diagnostic));
      }
    }
    const [file] = listing.files;
    for (const { input, output, language, isMachineMade } of file
      ? await updates.orphans.left(updates.contextOf(file))
      : []) {
      const diagnostic = isMachineMade
        ? { code: 'removed', message: `Its source, ${input}, is gone.` }
        : { code: 'orphaned-output', message: orphanMessage(input) };
      otherProblems.push(problemAt({ input, file: output.name, language }, diagnostic));
    }
  }
  return { targets: targets(), otherProblems };
}

type Finding = [Diagnostic, TextPlace?];

function problemsOf(update: TargetUpdate, texts: readonly TargetText[], rules: TextRules): Finding[] {
  const { present, records } = update.target;
  if (!present) return [[{ code: 'missing', message: 'It is missing.' }]];
  const lineOf = new Map(texts.map(({ key, line }) => [key, line]));
  const placeOf = (key: string): Finding[1] => ({ key, line: lineOf.get(key) ?? (() => undefined) });
  const findings: Finding[] = [
    ...texts.flatMap((text) => textProblems(text, rules).map((problem): Finding => [problem, text])),
    ...update
      .faults()
      .map(
        ({ key, line, message }): Finding => [
          { code: 'broken', message },
          key === undefined ? { line: () => line } : placeOf(key),
        ],
      ),
    ...update
      .displaced()
      .filter(({ segments }) => !segments)
      .map(({ key }): Finding => [{ code: 'removed', message: 'Its source is gone.' }, placeOf(key)]),
  ];
  const isExplained = findings.some(([{ code }]) =>
    ['missing', 'stale', 'removed', 'plural-form-missing'].includes(code),
  );
  if (isExplained || !update.isOutdated() || texts.some(({ author }) => author === 'stopgap')) return findings;
  const whole =
    records.length > 0 || texts.length > 0
      ? { code: 'stale', message: 'Its source has changed, or part of it is not translated.' }
      : { code: 'unrecorded', message: 'The lock file does not say what it was made from.' };
  return [...findings, [whole]];
}

function errorTest(strict: boolean | readonly string[] = false): (code: string) => boolean {
  const warnings: readonly string[] = WARNING_CODES;
  const promoted = typeof strict === 'boolean' ? (strict ? warnings : []) : strict;
  const unknown = promoted.find((code) => !warnings.includes(code));
  if (unknown !== undefined) {
    throw new UsageError(`"${unknown}" is not a warning of the check.`, {
      hint: { option: 'strict', text: `Give {option} some of: ${warnings.join(', ')}.` },
    });
  }
  return (code) => promoted.includes(code) || !warnings.includes(code);
}
