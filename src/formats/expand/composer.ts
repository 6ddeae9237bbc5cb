import type { Content } from '../../core/segment.ts';
import type { Translation } from '../format.ts';

/** Makes a segment's translation from those of other segments. Which it asks for must not depend on the answers. */
export type Composer = (translation: Translation) => Content | undefined;
