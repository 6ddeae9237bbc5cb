// The files that a person picked or dropped, with the paths that they have in their folders.

export interface PickedFile {
  readonly path: string;
  readonly file: File;
}

/** What a folder holds for tools, and not for readers. */
const UNLISTED = /^(?:\.|~\$|node_modules$)/;

export function chosenFiles(files: FileList | null): PickedFile[] {
  const all = Array.from(files ?? [], (file) => ({ path: file.webkitRelativePath || file.name, file }));
  return all.filter(
    ({ path }) =>
      !path
        .split('/')
        .slice(1)
        .some((name) => UNLISTED.test(name)),
  );
}

export async function droppedFiles({ items }: DataTransfer): Promise<PickedFile[]> {
  // The items are gone once the event has been handled, so they are all read before anything is awaited.
  const found = Array.from(items, (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) return filesIn(entry);
    return file ? [{ path: file.name, file }] : [];
  });
  return (await Promise.all(found)).flat();
}

async function filesIn(entry: FileSystemEntry): Promise<PickedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: PickedFile[] = [];
  // A reader gives at most a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files.sort((a, b) => a.path.localeCompare(b.path));
    for (const child of entries.filter(({ name }) => !UNLISTED.test(name))) files.push(...(await filesIn(child)));
  }
}
