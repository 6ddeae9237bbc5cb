import { expect, test } from 'vitest';
import { show } from '../../test/support/segments.ts';
import { hasCodeInsideWord, mendSpacing } from './spacing.ts';

const content = (shown) =>
  shown
    .split(/(<\/?\d>|\{\d\})/)
    .filter(Boolean)
    .map((part) => {
      const kind = { '</': 'close', '<': 'open', '{': 'word' }[/^(?:<\/|<|\{)/.exec(part)?.[0]];
      return kind ? { kind, id: Number(/\d/.exec(part)) } : part;
    });

function review(source, answer, language = 'es') {
  const mended = mendSpacing(content(source), content(answer), language);
  return [show({ content: mended }), hasCodeInsideWord(content(source), mended, language)];
}

test.each([
  ['Hello {1}, welcome', 'Hola{1}, bienvenido', 'Hola {1}, bienvenido'],
  ['{1} files are left', '{1}archivos quedan', '{1} archivos quedan'],
  ['Press the <1>Start</1> key', 'Pulse la tecla<1>Inicio</1>', 'Pulse la tecla <1>Inicio</1>'],
  ['<1>Note:</1> be <2>quick</2>', '<1>Nota:</1><2>corra</2>', '<1>Nota:</1> <2>corra</2>'],
  ['By <1>{2}</1> today', 'Por<1>{2}</1>ahora', 'Por <1>{2}</1> ahora'],
])('%s → %s gets its space back', (source, answer, mended) => expect(review(source, answer)).toEqual([mended, false]));

test.each([
  ['Read <1>the policy</1> now', 'Lea <1>la polít</1>ica ya'],
  ['Press and <1>wait</1>', 'Pulse y<1>espere</1>'],
  ['From {1} to here', 'De {1}a aquí'],
])('%s → %s is flagged', (source, answer) => expect(review(source, answer)).toEqual([answer, true]));

test.each([
  ['Hello {1} and <1>you</1>', 'こんにちは{1}と<1>あなた</1>です', 'ja'],
  ['Go to <1>the shop</1> and {2}', 'اذهب ل<1>المتجر</1> و{2}', 'ar'],
  ['Sent to {1} today', 'Lähetetty {1}ille tänään', 'fi'],
  ['The book of {1} is here', '{1}s Buch ist hier', 'de'],
  ['It took {1}ms in v{2}', 'Tardó {1}ms en v{2}', 'es'],
  ['Un<1>believ</1>able', 'In<1>creí</1>ble', 'es'],
  ['The <1>image</1> of {2} here', 'L’<1>image</1> d’{2} ({3}) : ici', 'fr'],
  ['At {1} {2} on site {3}', 'A las {1}:{2} en sitio.{3}', 'es'],
])('%s → %s is left alone', (source, answer, language) => {
  expect(review(source, answer, language)).toEqual([answer, false]);
});
