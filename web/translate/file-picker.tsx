import type { JSX, TargetedDragEvent, TargetedEvent } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { counted, extensionOf, size } from '../lib/format.ts';
import { useSession } from '../lib/session.ts';
import { type Remark, Remarks } from '../parts/remarks.tsx';
import { type PendingFile, useDraft } from './draft.ts';
import { chosenFiles, droppedFiles, type PickedFile } from './picked-files.ts';
import { enqueue, removeFiles } from './upload-queue.ts';

export function FilePicker(): JSX.Element {
  const { extensions, limits } = useSession();
  const [{ uploads, pending }, store] = useDraft();
  const [isOver, setOver] = useState(false);
  const [refused, setRefused] = useState<readonly Remark[]>([]);
  const folderInput = useRef<HTMLInputElement>(null);
  const paths = [...uploads.map(({ name }) => name), ...pending.map(({ path }) => path)];

  function refusalOf({ file }: PickedFile): string | undefined {
    if (file.size > limits.uploadBytes)
      return `Left out, since the limit is ${size(limits.uploadBytes)}. Split the file.`;
    if (extensions.includes(extensionOf(file.name))) return undefined;
    return 'Left out, since Wordferry does not read this kind of file. Save it as .docx, .xlsx, .pptx, .pdf or .txt.';
  }

  function add(picked: readonly PickedFile[]): void {
    const judged = picked.map((one) => ({ one, text: refusalOf(one) }));
    const refusals = judged.flatMap(({ one, text }) => (text ? { place: one.path, text } : []));
    const accepted = judged.flatMap(({ one, text }) => (text ? [] : one));
    const fits = new Set([...paths, ...accepted.map(({ path }) => path)]).size <= limits.batchFiles;
    if (fits) enqueue(store, accepted);
    const tooMany = `None was added, since a job takes at most ${counted(limits.batchFiles, 'file')}. Add fewer, or put them in a zip.`;
    setRefused(fits ? refusals : [{ text: tooMany }]);
  }

  function choose({ currentTarget }: TargetedEvent<HTMLInputElement>): void {
    add(chosenFiles(currentTarget.files));
    currentTarget.value = '';
  }

  function drop(event: TargetedDragEvent<HTMLElement>): void {
    event.preventDefault();
    setOver(false);
    if (!event.dataTransfer) return;
    droppedFiles(event.dataTransfer).then(add, () =>
      setRefused([{ text: 'The folder could not be read. Choose it with the button.' }]),
    );
  }

  const remove = (path: string): JSX.Element => (
    <button type="button" class="quiet" aria-label={`Remove ${path}`} onClick={() => removeFiles(store, [path])}>
      Remove
    </button>
  );
  return (
    <section class="stack tight" aria-label="Files">
      {/* The input covers the label, so the browser itself lets files be dropped on it. */}
      <label class={isOver ? 'drop over' : 'drop'}>
        <input
          type="file"
          multiple
          onDragEnter={() => setOver(true)}
          onDragLeave={() => setOver(false)}
          onDrop={drop}
          onChange={choose}
        />
        <span class="strong">Drop files or folders here, or choose files</span>
        <small>Office files, PDF, HTML, Markdown, subtitles, locale files, and zips of them</small>
      </label>
      <div class="actions apart">
        <input ref={folderInput} type="file" hidden {...FOLDER_INPUT} onChange={choose} />
        <button type="button" class="quiet" onClick={() => folderInput.current?.click()}>
          Choose a folder
        </button>
        {paths.length > 1 && (
          <button type="button" class="quiet" onClick={() => removeFiles(store, paths)}>
            {`Remove all ${paths.length}`}
          </button>
        )}
      </div>
      <div role="alert">
        <Remarks kind="bad" label="Refusals" remarks={refused} />
      </div>
      <ul class="files">
        {[
          ...uploads.map(({ name, size: bytes }) => (
            <li key={name}>
              <bdi class="name">{name}</bdi>
              <small>{size(bytes)}</small>
              {remove(name)}
            </li>
          )),
          ...pending.map((file) => (
            <li key={file.path}>
              <bdi class="name">{file.path}</bdi>
              <UploadState of={file} onRetry={() => enqueue(store, [{ ...file, failure: undefined }])} />
              {remove(file.path)}
            </li>
          )),
        ]}
      </ul>
    </section>
  );
}

/** Every browser has this attribute, and Preact's types do not. */
const FOLDER_INPUT = { webkitdirectory: true };

function UploadState({ of: { path, file, failure }, onRetry }: { of: PendingFile; onRetry(): void }): JSX.Element {
  if (!failure) return <small class="waiting">Uploading…</small>;
  return (
    <div class="notice bad" role="alert">
      <p>{failure}</p>
      {file && (
        <button type="button" aria-label={`Upload ${path} again`} onClick={onRetry}>
          Try again
        </button>
      )}
    </div>
  );
}
