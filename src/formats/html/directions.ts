import { isRightToLeft } from '../../core/language.ts';
import { hasWords } from '../../core/segment.ts';
import type { Skeleton } from '../kit/markup/skeleton.ts';
import { Phrase } from '../kit/phrase/phrase.ts';
import type { Attribute, Tag } from './tag.ts';

/**
 * Turns the `dir` of the elements whose words are translated. One that holds only a number, an address or code keeps
 * its direction, and so does one that runs against the source language, since its author had another reason.
 */
export class Directions {
  readonly #skeleton: Skeleton;
  /** The open elements with a direction, in which no words have stood yet. */
  readonly #waiting: { readonly direction: Attribute; readonly depth: number }[] = [];

  constructor(skeleton: Skeleton) {
    this.#skeleton = skeleton;
  }

  open({ name, attributes }: Tag, depth: number): void {
    const direction = attributes.get('dir');
    if (direction && name !== 'bdo' && /^(?:ltr|rtl)$/i.test(direction.value)) this.#waiting.push({ direction, depth });
  }

  closeTo(depth: number): void {
    while ((this.#waiting.at(-1)?.depth ?? -1) >= depth) this.#waiting.pop();
  }

  seeText(text: string): void {
    if (this.#waiting.length === 0 || !hasWords(new Phrase([text]).content)) return;
    for (const { direction } of this.#waiting.splice(0)) {
      const { start, end, value } = direction;
      const wasRightToLeft = value.toLowerCase() === 'rtl';
      this.#skeleton.addRewrite({
        start,
        end,
        text({ source, target }) {
          if (isRightToLeft(target) === wasRightToLeft) return undefined;
          if (source && isRightToLeft(source) !== wasRightToLeft) return undefined;
          return wasRightToLeft ? 'ltr' : 'rtl';
        },
      });
    }
  }
}
