/** Cloud Translation's codes for its general model. */
export const GOOGLE_LANGUAGES = `ab ace ach af ak alz am ar as awa ay az ba ban bbc be bem bew bg bho bik bm bn br bs bts btx
  bua ca ceb cgg chm ckb cnh co crh crs cs cv cy da de din doi dov dv dz ee el en eo es et eu fa ff fi fil fj fr fr-CA fy
  ga gaa gd gl gn gom gu ha haw he hi hil hmn hr hrx ht hu hy id ig ilo is it ja jv ka kk km kn ko kri ktu ku ky la lb lg
  li lij lmo ln lo lt ltg luo lus lv mai mak mg mi min mk ml mn mni-Mtei mr ms ms-Arab mt my ne new nl no nr nso nus ny oc
  om or pa pa-Arab pag pam pap pl ps pt pt-PT qu rn ro rom ru rw sa scn sd sg shn si sk sl sm sn so sq sr ss st su sv sw
  szl ta te tet tg th ti tk tn tr ts tt ug uk ur uz vi xh yi yo yua yue zh-Hans=zh-CN zh-Hant=zh-TW zu`;

/** The regional variants that the Translation LLM has besides. */
const LLM_VARIANTS = `ar-SA bn-IN bs-Cyrl en-AU en-CA en-GB en-NZ en-PH en-US en-ZA es-419 es-MX fr-CH nl-BE pt-BR zh-HK`;

export function googleLanguagesOf(model: string | undefined): string {
  return model?.endsWith('translation-llm') ? `${GOOGLE_LANGUAGES} ${LLM_VARIANTS}` : GOOGLE_LANGUAGES;
}
