import { useEffect, useState } from 'preact/hooks';

/** What a review shows. It is kept in the address, after `/?`. All but `at` go to the server as they are. */
export interface View {
  readonly search?: string;
  readonly state?: string;
  readonly warning?: string;
  readonly order?: string;
  readonly positions?: string;
  readonly start?: string;
  /** The position of the segment that the reviewer is at. */
  readonly at?: string;
}

export function queryOf(view: View): string {
  return new URLSearchParams(Object.entries(view).filter(([, value]) => value)).toString();
}

function viewInAddress(): View {
  return Object.fromEntries(new URLSearchParams(location.hash.split('/?')[1]));
}

export function useView(): [View, (change: View) => void] {
  const [view, setView] = useState(viewInAddress);
  useEffect(() => {
    const follow = (): void => setView(viewInAddress());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);

  function change(changed: View): void {
    const query = queryOf({ ...viewInAddress(), ...changed });
    history.replaceState(null, '', `${location.hash.split('/?')[0]}${query && `/?${query}`}`);
    setView(viewInAddress());
  }

  return [view, change];
}
