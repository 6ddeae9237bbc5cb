import { useEffect, useState } from 'preact/hooks';

/** The parts of the address after `#/`. */
export function useRoute(): string[] {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return hash.split('/').filter((part) => /^[\w-]+$/.test(part));
}

export function navigate(path: string): void {
  location.hash = `#/${path}`;
}
