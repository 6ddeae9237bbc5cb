import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { closestLanguage, sameLanguage, tryLanguage } from '../../core/language.ts';
import type { Environment } from '../provider.ts';
import { type Direction, findRoute } from './debian.ts';

/** An installed direction. Its file holds the shell pipeline that translates. */
export interface Mode extends Direction {
  readonly file: string;
}

interface Installation {
  /** The folder of Apertium's programs, if they are installed. */
  readonly programs: string | undefined;
  readonly modes: readonly Mode[];
}

// Such as eng-spa, es-fr or spa-eng_US. Longer names are experiments and spelling variants.
const MODE_FILE = /^([a-z]{2,3})-([a-z]{2,3}(?:_[A-Z]{2})?)\.mode$/;

/** Honours the two variables that the `apertium` command does. */
export function findInstallation(env: Environment): Installation {
  const folders = [env.APERTIUM_PATH, ...(env.PATH ?? process.env.PATH ?? '').split(delimiter)];
  const programs = folders.find((folder) => folder && existsSync(join(folder, 'apertium-wblank-mode')));
  const data = env.APERTIUM_DATADIR
    ? [env.APERTIUM_DATADIR]
    : [join(programs ?? '/usr/bin', '../share/apertium'), '/usr/share/apertium'];
  return { programs, modes: [...new Set(data)].flatMap((folder) => modesIn(join(folder, 'modes'))) };
}

function modesIn(folder: string): Mode[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const [source, target] = (MODE_FILE.exec(name) ?? []).slice(1).map(tryLanguage);
      return source && target ? [{ source, target, file: join(folder, name) }] : [];
    });
}

/** The modes to run in turn. The last one writes the region's own variant, if there is one. */
export function installedRoute(modes: readonly Mode[], source: string, target: string): Mode[] | undefined {
  const route = findRoute(modes, source, target);
  const last = route?.pop();
  if (!route || !last) return undefined;
  const variants = modes.filter((mode) => mode.source === last.source && sameLanguage(mode.target, target));
  const closest = closestLanguage(
    target,
    variants.map((mode) => mode.target),
  );
  const variant = variants.find((mode) => mode.target === closest);
  return variant && [...route, variant];
}
