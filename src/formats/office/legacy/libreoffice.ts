import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { access, constants, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import pLimit from 'p-limit';

export const CONVERSION_SECONDS = 300;

const USUAL_PLACES = [
  '/Applications/LibreOffice.app/Contents/MacOS/soffice',
  String.raw`C:\Program Files\LibreOffice\program\soffice.exe`,
];

/** A document must not run macros, nor draw in other files or addresses by its links. */
const SETTINGS = [
  ['Common/Security/Scripting', 'DisableMacrosExecution', 'true'],
  ['Common/Security/Scripting', 'BlockUntrustedRefererLinks', 'true'],
  ['Writer/Content/Update', 'Link', '2'],
  ['Calc/Content/Update', 'Link', '1'],
];

/** Each takes some hundreds of megabytes. */
const inTurn = pLimit(2);

export interface Conversion {
  /** The import filter. It is named so that LibreOffice does not guess another format from the content. */
  readonly filter: string;
  /** The extension of the result. */
  readonly into: string;
}

/** `WORDFERRY_SOFFICE` names the program, or turns conversion off if it names none. */
export async function findLibreOffice(env = process.env): Promise<string | undefined> {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = folders.flatMap((folder) =>
    ['soffice', 'soffice.exe', 'libreoffice'].map((name) => join(folder, name)),
  );
  for (const path of env.WORDFERRY_SOFFICE ? [env.WORDFERRY_SOFFICE] : [...onPath, ...USUAL_PLACES]) {
    if (
      await access(path, constants.X_OK).then(
        () => true,
        () => false,
      )
    )
      return path;
  }
  return undefined;
}

/** The converted file, or undefined if LibreOffice cannot read it or takes too long. */
export function convert(
  program: string,
  bytes: Uint8Array,
  { filter, into }: Conversion,
  signal?: AbortSignal,
): Promise<Uint8Array | undefined> {
  return inTurn(async () => {
    const folder = await mkdtemp(join(tmpdir(), 'wordferry-office-'));
    try {
      // With the user's own profile, the call would be handed to a LibreOffice that is open, and lost.
      const profile = join(folder, 'profile');
      await mkdir(join(profile, 'user'), { recursive: true });
      await writeFile(join(profile, 'user', 'registrymodifications.xcu'), settingsFile());
      await writeFile(join(folder, 'document.bin'), bytes);
      const options = [`-env:UserInstallation=${pathToFileURL(profile)}`, '--headless', `--infilter=${filter}`];
      const finished = await run(program, [...options, '--convert-to', into, 'document.bin'], folder, signal);
      return finished ? await readFile(join(folder, `document.${into}`)).catch(() => undefined) : undefined;
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  });
}

function settingsFile(): string {
  const items = SETTINGS.map(
    ([path, name, value]) =>
      `<item oor:path="/org.openoffice.Office.${path}"><prop oor:name="${name}"><value>${value}</value></prop></item>`,
  );
  return `<oor:items xmlns:oor="http://openoffice.org/2001/registry">${items.join('')}</oor:items>`;
}

/** Whether it ended well. `soffice` only launches the real program, so it is stopped as a process group. */
async function run(program: string, args: readonly string[], cwd: string, signal?: AbortSignal): Promise<boolean> {
  signal?.throwIfAborted();
  const hasGroups = process.platform !== 'win32';
  const child = spawn(program, args, { cwd, stdio: 'ignore', detached: hasGroups });
  const stop = (): void => {
    if (child.pid && child.exitCode === null) process.kill(hasGroups ? -child.pid : child.pid, 'SIGKILL');
  };
  const timer = setTimeout(stop, CONVERSION_SECONDS * 1000);
  signal?.addEventListener('abort', stop);
  try {
    const [status] = await once(child, 'exit');
    signal?.throwIfAborted();
    return status === 0;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
}
