import { expect, test } from 'vitest';
import { findQualityWarnings } from './warnings.ts';

const word = (id) => ({ kind: 'word', id });
const warnings = (source, answer, target) => findQualityWarnings([source].flat(), [answer].flat(), { target });

test.each([
  ['Pay 1,250.50 by day 30', 'Pague 1.250,50 antes del día 30', 'es'],
  ['Pay 1,250 now', 'Payez 1\u202f250 maintenant', 'fr'],
  ['Chapter 25', 'الفصل ٢٥', 'ar'],
  ['Take 2 pills at 3 pm', 'Tome dos pastillas a las 15:00', 'es'],
  ['Wait 2 days', 'Espere dos días', 'es'],
  ['It costs 50,000 yen', '5万円です', 'ja'],
  ['Visual Studio Code', 'Visual Studio Code', 'de'],
  ['Open Microsoft PowerPoint', 'Откройте Microsoft PowerPoint', 'ru'],
  ['The library opens at nine every morning of the week.', '图书馆每天早上九点开门。', 'zh'],
  ['no no no no no', 'no, no, no, no, no, no', 'es'],
  [['From ', word(1), ' to ', word(2)], [word(1), ' から ', word(2), ' へ'], 'ja'],
])('%s → %s has no quality warning', (source, answer, target) => expect(warnings(source, answer, target)).toEqual([]));

test.each([
  ['Pay 250 now', 'Pague 520 ahora', 'es', 'number 250 is changed'],
  ['Take 2 pills', 'Tome 3 pastillas', 'es', 'number 2 is changed'],
  ['Room 101 is free', 'La sala está libre', 'es', 'number 101 is missing'],
  ['The library opens at nine every morning of the week.', 'Abre.', 'es', 'far shorter'],
  ['Open', 'Claro, aquí tiene usted su traducción: abrir', 'es', 'far longer'],
  ['The library opens early', 'La biblioteca abre pronto', 'ru', 'not in the script of Russian'],
  ['The key is in the box and you have it', 'La clé est dans une boîte et vous la tenez', 'es', 'reads as French'],
  ['The library opens early', 'The library opens early', 'es', 'same as its source'],
  [['From ', word(1), ' to here'], ['De ', word(1), 'a aquí'], 'es', 'inside a word'],
  ['A coffee', 'Un caf\uFFFD', 'es', 'could not be decoded'],
  ['Thank you so very much', 'Gracias por todo por todo por todo por todo', 'es', 'repeats a phrase'],
  [[word(1), ' sent it to ', word(2), ' today'], ['Lo envió a hoy ', word(1), ' ', word(2)], 'es', 'pushed to one end'],
])('%s → %s has a quality warning', (source, answer, target, words) => {
  expect(warnings(source, answer, target)).toEqual([
    { code: expect.any(String), message: expect.stringContaining(words) },
  ]);
});
