import type { FileDetails, JobFile } from '../records/files.ts';
import type { TaskDraft } from '../records/tasks.ts';

const FILES_A_TASK = 100;
const SURVEY_BYTES = 32 * 2 ** 20;
// Each slice reads its file from the start, so their number is bounded.
const MOST_SLICES = 32;

export function surveyTasks(files: readonly FileDetails[]): TaskDraft[] {
  const sized = files.map(({ size }, position) => ({ position, weight: size }));
  return groups(sized, SURVEY_BYTES).map((group) => ({ work: { kind: 'survey', files: group } }));
}

/** Small files share a task, so that they share requests. A large one is translated in slices and then delivered. */
export function translationTasks(files: readonly JobFile[], taskCharacters: number): TaskDraft[] {
  const weighed = files.map(({ position, characters = 0, languages }) => ({
    position,
    weight: characters * languages.length,
  }));
  const sliced = new Set(files.filter((file) => isSliced(file, taskCharacters)).map(({ position }) => position));
  const isLarge = ({ position }: Weighed): boolean => sliced.has(position);
  const whole = groups(
    weighed.filter((file) => !isLarge(file)),
    taskCharacters,
  );
  const drafts: TaskDraft[] = whole.map((group) => ({ work: { kind: 'deliver', files: group } }));
  for (const { position: file, weight } of weighed.filter(isLarge)) {
    const count = Math.min(MOST_SLICES, Math.ceil(weight / taskCharacters));
    const stage = `file ${file}`;
    for (let index = 0; index < count; index++) drafts.push({ work: { kind: 'slice', file, index, count }, stage });
    drafts.push({ work: { kind: 'deliver', files: [file] }, after: stage });
  }
  return drafts.map((draft, rank) => ({ ...draft, rank }));
}

/** For a batch with a cost cap, which only one run of the engine can hold exactly. */
export function soleTask(files: readonly JobFile[]): TaskDraft[] {
  return [{ work: { kind: 'deliver', files: files.map(({ position }) => position) } }];
}

export function isSliced({ characters = 0, languages }: JobFile, taskCharacters: number): boolean {
  return characters * languages.length > 2 * taskCharacters;
}

interface Weighed {
  readonly position: number;
  readonly weight: number;
}

/** Neighbouring files, each group closed as soon as it is heavy enough. */
function groups(files: readonly Weighed[], enough: number): number[][] {
  const result: number[][] = [];
  let load = enough;
  for (const { position, weight } of files) {
    const open = result.at(-1);
    if (open && load < enough && open.length < FILES_A_TASK) {
      open.push(position);
      load += weight;
    } else {
      result.push([position]);
      load = weight;
    }
  }
  return result;
}
