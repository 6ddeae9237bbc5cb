import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { decodeText, streamText } from './decode.ts';
import { bytesInput } from './input.ts';

const TEXTS = {
  en: 'The café serves “crème brûlée” – it’s €5.\n',
  de: 'Die Fähre legt früh ab, und die Überfahrt ist schön.\n',
  pl: 'Prom odpływa wcześnie rano, a podróż trwa około dwóch godzin. Można kupić bilet na przystani.\n',
  tr: 'Vapur sabah erken kalkıyor ve yolculuk yaklaşık iki saat sürüyor.\n',
  ru: 'Паром отходит рано утром, и переправа занимает около двух часов.\n',
  el: 'Το πλοίο φεύγει νωρίς το πρωί και το ταξίδι διαρκεί περίπου δύο ώρες.\n',
  ja: 'フェリーは朝早く出発し、およそ二時間で海峡を渡ります。\n',
  zh: '渡轮每天早上七点离开北码头，不到两个小时就能穿过海峡。\n',
  ko: '여객선은 아침 일찍 출발하며 해협을 건너는 데 두 시간이 걸립니다.\n',
};

const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

async function streamed(data, options) {
  let text = '';
  for await (const chunk of (await streamText(bytesInput('in.txt', data), options)).chunks()) text += chunk;
  return text;
}

describe('decoding', () => {
  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('follows the mark of %s', async (encoding) => {
    const data = iconv.encode(TEXTS.ja, encoding, { addBOM: true });
    const decoded = await decodeText(data, 'in.txt', { encoding: 'latin1' });
    expect(decoded).toEqual({ text: TEXTS.ja, encoding, bom: encoding === 'utf-8' });
  });

  it.each(['utf-16le', 'utf-16be'])('recognises %s without a mark', async (encoding) => {
    for (const text of [TEXTS.en, TEXTS.ru, TEXTS.ja]) {
      expect((await decodeText(iconv.encode(text, encoding), 'in.txt')).text).toBe(text);
    }
  });

  it.each([
    ['en', 'windows-1252'],
    ['de', 'windows-1252'],
    ['de', 'macintosh'],
    ['de', 'cp850'],
    ['pl', 'windows-1250'],
    ['pl', 'iso-8859-2'],
    ['tr', 'windows-1254'],
    ['ru', 'windows-1251'],
    ['ru', 'koi8-r'],
    ['ru', 'cp866'],
    ['el', 'windows-1253'],
    ['ja', 'shift_jis'],
    ['ja', 'euc-jp'],
    ['zh', 'gbk'],
    ['ko', 'euc-kr'],
  ])('guesses %s in %s, and says that it guessed', async (language, encoding) => {
    const warnings = [];
    const options = { language, warn: (_message, { code }) => warnings.push(code) };
    expect((await decodeText(iconv.encode(TEXTS[language], encoding), 'in.txt', options)).text).toBe(TEXTS[language]);
    expect(warnings).toEqual(['guessed-encoding']);
  });

  it.each([
    ['en', 'windows-1252'],
    ['ru', 'windows-1251'],
    ['ja', 'shift_jis'],
    ['zh', 'gbk'],
  ])('guesses %s in %s with no language given', async (language, encoding) => {
    expect((await decodeText(iconv.encode(TEXTS[language], encoding), 'in.txt')).text).toBe(TEXTS[language]);
  });

  it('ranks the option above UTF-8, UTF-8 above a declaration, and that above a guess', async () => {
    const declared = () => 'iso-8859-5';
    expect((await decodeText(bytes([0xe9]), 'in.txt', { declared })).text).toBe('щ');
    expect((await decodeText(bytes('é'), 'in.txt', { declared })).text).toBe('é');
    expect((await decodeText(bytes('é'), 'in.txt', { declared, encoding: 'latin1' })).text).toBe('Ã©');
  });

  it('reads ISO-2022-JP, whose bytes are all ASCII', async () => {
    expect((await decodeText(bytes('\x1b$B$3$s\x1b(B'), 'in.txt')).text).toBe('こん');
  });

  it.each([
    [
      'damaged UTF-8',
      bytes('café \uFFFD\nthé\nna', [0xef], 've\n'),
      {},
      /in\.txt:3: .*not valid UTF-8.*the "encoding" option/,
    ],
    ['binary data', bytes('PK\n', [3, 4, 0, 0, 0xff, 0x81]), {}, /in\.txt:2: this is binary/],
    ['UTF-16 cut short', bytes([0xff, 0xfe, 0x41, 0, 0x42]), {}, /in\.txt:1: .*not valid UTF-16LE/],
    ['the wrong choice', bytes('one\n', [0x81, 0x20]), { encoding: 'shift_jis' }, /in\.txt:2: .*SHIFT_JIS/],
    ['an unknown choice', bytes('one'), { encoding: 'morse' }, /no encoding "morse"/],
    ['an unknown declaration', bytes([0xe9]), { declared: () => 'morse' }, /in\.txt: .*"morse".*the "encoding" option/],
  ])('refuses %s', async (_, data, options, message) => {
    await expect(decodeText(data, 'in.txt', options)).rejects.toThrow(message);
  });

  it.each(['utf-8', 'utf-16le', 'gb18030'])('streams %s across the ends of chunks', async (encoding) => {
    const text = `${TEXTS.zh}😀a`.repeat(40_000);
    expect((await streamed(iconv.encode(text, encoding), { encoding })) === text).toBe(true);
  });

  it('finds a code page, or damage, at the far end of a large file', async () => {
    const start = 'A line.\n'.repeat(400_000);
    expect((await streamed(bytes(start, 'caf', [0xe9, 10]))).slice(-5)).toBe('café\n');
    await expect(streamText(bytesInput('in.txt', bytes('é', start, [0xe9, 10])))).rejects.toThrow('in.txt:400001');
  });
});
