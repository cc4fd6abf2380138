/** Each screen has an address of its own, after `#/`, so that Back works and a notice can link to a request. */
import { useLayoutEffect, useState } from 'preact/hooks';

export const hrefOf = (...parts: string[]) => `#/${parts.map(encodeURIComponent).join('/')}`;

export function go(...parts: string[]): void {
  location.hash = hrefOf(...parts);
}

function partsOf(hash: string): string[] {
  try {
    return hash.startsWith('#/') ? hash.slice(2).split('/').map(decodeURIComponent) : [];
  } catch {
    return [hash];
  }
}

export function usePath(): string[] {
  const [hash, setHash] = useState(location.hash);
  useLayoutEffect(() => {
    const follow = () => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return partsOf(hash);
}
