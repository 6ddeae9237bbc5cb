import { describe, expect, it } from 'vitest';
import { UsageError } from '../../src/core/errors.ts';
import { fontsIn, segmentsIn, textIn, translate, wordIn, wordsIn } from '../support/pdf/inspect.ts';
import { PROSE, pdf, text, wrap } from '../support/pdf/make.ts';

const PARAGRAPH = pdf(text(72, 100, wrap(PROSE, 46)));
const DEVANAGARI = '/usr/share/fonts/truetype/noto/NotoSansDevanagari-Regular.ttf';
const into = async (target, words, options = {}, source = PARAGRAPH) =>
  (await translate(source, () => [words], { target, options })).bytes;

describe('scripts in a PDF', () => {
  it.each([
    ['vi', 'Văn phòng cảng đã đổi giờ mở cửa.'],
    ['uk', 'Ґанок і їдальня відчинені щодня.'],
    ['el', 'Το γραφείο άλλαξε ωράριο.'],
    ['zh-Hans', '港务处更改了冬季的开放时间。'],
    ['zh-Hant', '港務處更改了冬季的開放時間。'],
    ['ja', '港の事務所はフェリーの時間を変えました。'],
    ['ko', '항만 사무소가 운영 시간을 바꾸었습니다.'],
  ])('sets %s so that it can be searched', async (target, words) => {
    const bytes = await into(target, words);
    expect(textIn(bytes)).toBe(words);
    // The Chinese font alone is 8 MB.
    expect(bytes.length).toBeLessThan(80_000);
  });

  it('breaks Chinese between characters, but never before a stop', async () => {
    const lines = wordsIn(await into('zh', '渡轮，码头。'.repeat(14)));
    expect(lines.length).toBeGreaterThan(3);
    expect(lines.filter((line) => /^[，。]/.test(line.text) || line.right > 290)).toEqual([]);
  });

  it('sets Hebrew from the right, with numbers and Latin words from the left', async () => {
    const bytes = await into('he', 'אבא 120 גג Port Ellen דוד');
    const order = wordsIn(bytes).sort((a, b) => b.left - a.left);
    expect(order.map((word) => word.text)).toEqual(['אבא', '120', 'גג', 'Ellen', 'Port', 'דוד']);
    expect(order[0].right).toBeGreaterThan(270);
  });

  it('moves a bullet to the right for Arabic', async () => {
    const bytes = await into('ar', 'كتاب', {}, pdf(text(72, 100, '\x95 Dogs travel free.')));
    expect(wordIn(bytes, '•').left).toBeGreaterThan(
      Math.max(
        ...wordsIn(bytes)
          .filter((word) => word.text !== '•')
          .map((word) => word.right),
      ),
    );
  });

  it('joins Arabic letters', async () => {
    const widthOf = async (words) =>
      wordsIn(await into('ar', words)).reduce((total, { left, right }) => total + right - left, 0);
    expect(await widthOf('ببببب')).toBeLessThan(0.6 * (await widthOf('ب ب ب ب ب')));
  });

  it('reads right-to-left text back in its own order', async () => {
    const words = 'السلام عليكم، لا تحتاج إلى 25 كتابًا (في المدرسة) مع IBM اليوم.';
    expect(await segmentsIn(await into('ar', words, {}, pdf(text(72, 100, 'One line.'))))).toEqual([words]);
  });

  it('names the font to install for a script that none has', async () => {
    await expect(into('hi', 'किताब')).rejects.toThrow(
      /"कि" \(U\+0915\)\. Install Noto Sans Devanagari .* the "fonts" option/,
    );
  });

  it('shapes such a script in a font that is given', async () => {
    const bytes = await into('hi', 'हिन्दी किताब', { fonts: [DEVANAGARI] });
    expect(textIn(bytes)).toBe('हिन्दी किताब');
    expect(fontsIn(bytes)).toContain('+NotoSansDevanagari');
  });

  it.each([
    ['missing.ttf', /missing\.ttf cannot be used: there is no such file/],
    ['package.json', /package\.json cannot be used: .* Give the "fonts" option a \.ttf/],
  ])('refuses %s as a font before anything is translated', async (path, message) => {
    const failure = translate(PARAGRAPH, () => expect.unreachable(), { options: { fonts: [path] } });
    await expect(failure).rejects.toThrow(message);
    await expect(failure).rejects.toBeInstanceOf(UsageError);
  });
});
