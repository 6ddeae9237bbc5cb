const REGIONS = 'dialog, li, section, .page-head, main';

/**
 * A browser drops the focus when its element leaves the page, as a Remove or Cancel button does.
 * This hands it to the heading of the nearest region that stays, or to the region itself.
 */
export function keepFocusInPage(): void {
  let focused: Element | undefined;
  let regions: HTMLElement[] = [];
  addEventListener('focusin', ({ target }) => {
    focused = target as Element;
    regions = regionsAround(focused);
  });
  new MutationObserver(() => {
    if (!focused || focused.isConnected || document.activeElement !== document.body) return;
    const region = regions.find(({ isConnected }) => isConnected);
    const landing = region?.querySelector<HTMLElement>('h1, h2') ?? region;
    landing?.setAttribute('tabindex', '-1');
    landing?.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}

function regionsAround(element: Element): HTMLElement[] {
  const region = element.parentElement?.closest<HTMLElement>(REGIONS);
  return region ? [region, ...regionsAround(region)] : [];
}
