import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type Upload, upload } from '../lib/api.ts';
import { size } from '../lib/format.ts';
import { useSession } from '../lib/session.ts';
import { Problem, Waiting } from '../parts/states.tsx';

interface FilePickerProps {
  readonly files: readonly Upload[];
  onChange(change: (files: readonly Upload[]) => readonly Upload[]): void;
}

export function FilePicker({ files, onChange }: FilePickerProps): JSX.Element {
  const { extensions, limits } = useSession();
  const [isOver, setOver] = useState(false);
  const [uploading, setUploading] = useState<string>();
  const [errors, setErrors] = useState<readonly Error[]>([]);

  async function send(file: File): Promise<void> {
    if (!extensions.includes(file.name.split('.').at(-1)?.toLowerCase() ?? '')) {
      throw new Error(
        `${file.name} is of a kind that Wordferry does not read. Save it as .docx, .xlsx, .pptx, .pdf or .txt.`,
      );
    }
    if (file.size > limits.uploadBytes) throw new Error(`${file.name} is over ${size(limits.uploadBytes)}. Split it.`);
    setUploading(file.name);
    const uploaded = await upload(file);
    onChange((others) => [...others, uploaded]);
  }

  async function add(chosen: readonly File[]): Promise<void> {
    setErrors([]);
    for (const file of chosen) await send(file).catch((error: Error) => setErrors((others) => [...others, error]));
    setUploading(undefined);
  }

  return (
    <div class="stack tight">
      {/* The input covers the label, so the browser itself takes the drop. */}
      <label class={isOver ? 'drop over' : 'drop'}>
        <input
          type="file"
          multiple
          onDragEnter={() => setOver(true)}
          onDragLeave={() => setOver(false)}
          onDrop={() => setOver(false)}
          onChange={({ currentTarget }) => {
            void add([...(currentTarget.files ?? [])]);
            currentTarget.value = '';
          }}
        />
        <span class="strong">Drop files here, or choose them</span>
        <small>Word, PowerPoint, Excel, PDF, HTML, Markdown, subtitles and locale files</small>
      </label>
      {uploading && <Waiting>{`Uploading ${uploading}…`}</Waiting>}
      {errors.map((error) => (
        <Problem key={error.message} error={error} />
      ))}
      <ul class="files">
        {files.map((file) => (
          <li key={file.id}>
            <span class="name">
              <bdi>{file.name}</bdi>
            </span>
            <small>{size(file.size)}</small>
            <button
              type="button"
              class="quiet"
              aria-label={`Remove ${file.name}`}
              onClick={() => onChange((all) => all.filter((other) => other !== file))}
            >
              Remove
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}
