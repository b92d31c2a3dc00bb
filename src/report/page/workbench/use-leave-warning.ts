import { useEffect } from 'preact/hooks';

/** Has the browser ask before a reload or the closing of the tab. */
export function useLeaveWarning(wouldLoseWork: boolean): void {
  useEffect(() => {
    if (!wouldLoseWork) return;
    const askFirst = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', askFirst);
    return () => removeEventListener('beforeunload', askFirst);
  }, [wouldLoseWork]);
}
