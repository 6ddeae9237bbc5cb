export { roundTrip } from '../../src/formats/conformance/round-trip.ts';

/** A translation that changes each stretch of text and leaves the codes in place. */
export const eachText = (change) => (content) =>
  content.map((inline) => (typeof inline === 'string' ? change(inline) : inline));
