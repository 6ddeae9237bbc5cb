// Snowball takes the end of many Russian nouns for that of a verb. It makes "зап" of "запись" and "запис" of "записи".

const ENDINGS = (
  ' а е и й о у ы ь ю я ам ах ая ев ее ей ем ею ие ии ий им их ию ия ов ое ой ом ою ую ые ый ым ых ье ьи ью ья юю ям ях яя ' +
  'ами его ему ией ием иям иях ими ого ому ыми ьев ьей ьем ьям ьях ями иями ьями'
).split(' ');

const withoutDots = (word: string): string => word.replaceAll('ё', 'е');

/** Equal for all forms of a word, and for few others: its consonants, less those that an ending or a suffix may hold. */
export function russianKey(word: string): string {
  const plain = withoutDots(word);
  const consonants = plain.slice(1).replace(/[аеийоуыьэюя]/g, '');
  return plain.charAt(0) + consonants.replace(/[вглмнстхшщ]+$/, '');
}

/** Whether two words can be cases or numbers of one noun or adjective. */
export function declineAlike(a: string, b: string): boolean {
  const stems = stemsOf(withoutDots(a));
  return stemsOf(withoutDots(b)).some((stem) => stems.includes(stem));
}

function stemsOf(word: string): string[] {
  const stems = ENDINGS.filter((ending) => word.endsWith(ending)).map((end) => word.slice(0, word.length - end.length));
  // A word with no ending may have a vowel that its other forms lack: "список" and "списка", "настроек" and "настройка".
  const [, before, consonant] = /^(.+)[ео]([клмнц])ь?$/.exec(word) ?? [];
  if (before) stems.push(...['', 'ь', 'й'].map((letter) => before + letter + consonant));
  return stems.filter((stem) => stem.length > 2 || /^[^аеиоуыэюя]{2}$/.test(stem));
}
