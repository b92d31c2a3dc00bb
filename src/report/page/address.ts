import { useEffect } from 'preact/hooks';

/** Browsers refuse to rewrite the address many times a second. */
const ADDRESS_DELAY_MS = 300;

/** Keeps the parts that are not null in the page's address, so that a reload or a link shows the same. */
export function useAddress(parts: object | null, onChange: (hash: string) => void): void {
  useEffect(() => {
    const follow = (): void => onChange(location.hash);
    if (parts) addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  const address = parts && `#${new URLSearchParams(Object.entries(parts).filter(([, value]) => value !== null))}`;
  useEffect(() => {
    // A preview pane that gives the page no address of its own refuses any change to it.
    if (!address || !/^(file|https?):$/.test(location.protocol)) return;
    const timer = setTimeout(() => history.replaceState(null, '', address), ADDRESS_DELAY_MS);
    return () => clearTimeout(timer);
  }, [address]);
}
