import { type Content, compact, type Inline, isCode } from '../../../../core/segment.ts';

/** What a code counts as when sentences are told apart. A placeholder can begin one, as a name does. */
const STAND_INS = { word: 'X', break: '\n', open: '', close: '', mark: '' };

/** Cuts content after each sentence and the space that follows it. Together the pieces are the content. */
export function sentencesOf(content: Content, language: string | undefined): Content[] {
  const textOf = (inline: Inline): string => (isCode(inline) ? STAND_INS[inline.kind] : inline);
  const segmenter = new Intl.Segmenter(language, { granularity: 'sentence' });
  const starts = Array.from(segmenter.segment(content.map(textOf).join('')), ({ index }) => index);
  const sentences: Inline[][] = [[]];
  const add = (inline: Inline): unknown => sentences.at(-1)?.push(inline);
  let offset = 0;
  for (const inline of content) {
    const end = offset + textOf(inline).length;
    const nextStart = (): number => starts[sentences.length] ?? Number.POSITIVE_INFINITY;
    if (isCode(inline)) {
      if (nextStart() <= offset && inline.kind !== 'close') sentences.push([]);
      add(inline);
    } else {
      let taken = 0;
      for (; nextStart() < end; sentences.push([])) {
        const cut = Math.max(taken, nextStart() - offset);
        add(inline.slice(taken, cut));
        taken = cut;
      }
      add(inline.slice(taken));
    }
    offset = end;
  }
  return sentences.map((sentence) => compact(sentence));
}

/** Leaves out the edges of formatting that begins or ends in another sentence. */
export function withoutLooseEdges(sentence: Content): Content {
  const edges = (id: number): number => sentence.filter((inline) => isCode(inline) && inline.id === id).length;
  return compact(
    sentence.filter((inline) => !isCode(inline) || !['open', 'close'].includes(inline.kind) || edges(inline.id) === 2),
  );
}
