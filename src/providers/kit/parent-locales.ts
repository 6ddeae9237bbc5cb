import { baseLanguage } from '../../core/language.ts';

/**
 * Regions that write a language as another region does, and not as its bare tag implies. These follow CLDR's parent
 * locales. A service that lacks Latin American Spanish or international English has Mexico's or Britain's in its place.
 */
const PARENTS: readonly (readonly [language: string, regions: string, parents: readonly string[]])[] = [
  ['es', '419 AR BO BR BZ CL CO CR CU DO EC GT HN MX NI PA PE PR PY SV US UY VE', ['es-419', 'es-MX']],
  ['pt', 'AO CH CV FR GQ GW LU MO MZ ST TL', ['pt-PT']],
  [
    'en',
    `001 150 AG AI AT AU BB BE BM BS BW BZ CC CH CK CM CX CY DE DK DM ER FI FJ FK FM GD GG GH GI GM GY HK ID IE IL IM IN IO
    JE JM KE KI KN KY LC LR LS MG MO MS MT MU MV MW MY NA NF NG NL NR NU NZ PG PK PN PW RW SB SC SD SE SG SH SI SL SS SX SZ
    TC TK TO TT TV TZ UG VC VG VU WS ZA ZM ZW`,
    ['en-GB'],
  ],
  ['zh', 'MO', ['zh-HK']],
];

/** The variants that serve a tag better than its bare language does, best first. */
export function parentLocales(tag: string): readonly string[] {
  const { region } = new Intl.Locale(tag);
  const language = baseLanguage(tag);
  const found = region && PARENTS.find(([own, regions]) => own === language && regions.split(/\s+/).includes(region));
  return found ? found[2] : [];
}
