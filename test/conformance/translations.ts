export { HOSTILE_TEXTS, replacing } from '../../src/formats/conformance/hostile.ts';

/** Turns the sentence round and drops its spaces, as a language with another word order and no spaces might. */
export function mirrored(content) {
  const turn = { open: 'close', close: 'open' };
  return content.toReversed().map((inline) => {
    if (typeof inline !== 'string') return { ...inline, kind: turn[inline.kind] ?? inline.kind };
    return inline
      .replace(/\p{L}+/gu, '语')
      .replace(/[:.]/g, '。')
      .replaceAll(' ', '');
  });
}
