import type { ComponentChildren, JSX } from 'preact';

/** Holds a table that may be wider or longer than the screen. */
export function Scroller({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section class="scroller" tabIndex={0} aria-label={label}>
      {children}
    </section>
  );
}
