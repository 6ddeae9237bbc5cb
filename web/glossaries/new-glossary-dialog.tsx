import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { call, type GlossaryPreview, type GlossaryView, type ReadingChoices, upload } from '../lib/api.ts';
import { languageName } from '../lib/format.ts';
import { useLoad } from '../lib/load.ts';
import { navigate } from '../lib/route.ts';
import { Dialog } from '../parts/dialog.tsx';
import { Checkbox, Input, Select } from '../parts/fields.tsx';
import { Problem, Waiting } from '../parts/states.tsx';
import { useGlossaryLanguages } from './glossaries.ts';
import { UploadPreview } from './upload-preview.tsx';

export function NewGlossaryDialog({ onClose }: { onClose(): void }): JSX.Element {
  const [picked, setPicked] = useState<{ file?: File; round: number }>({ round: 0 });
  const [reading, setReading] = useState<ReadingChoices>({});
  const [oneWay, setOneWay] = useState(false);
  const { file, round } = picked;
  const uploaded = useLoad(`${round}`, async (signal) => file && (await upload(file, '', signal)).id);
  const id = uploaded.busy ? undefined : uploaded.value;
  const loading = useLoad(JSON.stringify([id, reading]), async (signal) =>
    id ? call<GlossaryPreview>('POST', 'api/glossaries/preview', { upload: id, reading }, signal) : undefined,
  );
  const preview = id ? loading.value : undefined;
  const error = uploaded.error ?? loading.error;
  // A file with no terms and no header, such as an empty glossary's TMX, names no languages.
  const startsEmpty = !file || (preview?.columns.length === 0 && !preview.problem);

  function pick(chosen: File | undefined): void {
    setPicked({ file: chosen, round: round + 1 });
    setReading({});
  }

  async function create(field: (name: string) => string): Promise<void> {
    const name = field('name') || file?.name.replace(/\.\w+$/, '') || 'Glossary';
    const content = startsEmpty ? { languages: [field('source'), field('target')] } : { upload: id, reading, oneWay };
    if (content.languages?.includes('')) throw new Error('Pick the source and the target language.');
    navigate(`glossaries/${(await call<GlossaryView>('POST', 'api/glossaries', { name, ...content })).id}`);
  }

  const [source, target, third] = preview?.languages.map(languageName) ?? [];
  const blocked = !startsEmpty && (!preview || loading.busy || preview.problem !== undefined);
  return (
    <Dialog title="New glossary" verb="Create" wide blocked={blocked} onSubmit={create} onClose={onClose}>
      <div class="pair">
        <Input label="Name" name="name" />
        <Input
          label="File"
          type="file"
          onFile={pick}
          hint="Excel, CSV, TSV, TMX, TBX or YAML. Without a file, it starts empty."
        />
      </div>
      {file && !preview && !error && <Waiting>{`Reading ${file.name}…`}</Waiting>}
      <Problem error={error} retry={uploaded.error ? uploaded.reload : loading.reload} />
      {preview && <UploadPreview preview={preview} reading={reading} onChange={setReading} />}
      {target && !third && !preview?.problem && (
        <Checkbox label={`Use it only from ${source} into ${target}`} checked={oneWay} onToggle={setOneWay} />
      )}
      {startsEmpty && <LanguagePair />}
    </Dialog>
  );
}

function LanguagePair(): JSX.Element {
  const choices = [['', 'Pick a language…'] as const, ...useGlossaryLanguages([])];
  return (
    <div class="pair">
      <Select label="Source language" name="source" choices={choices} />
      <Select label="Target language" name="target" choices={choices} />
    </div>
  );
}
