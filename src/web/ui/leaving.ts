import { useLayoutEffect } from 'preact/hooks';

/** Has the browser ask before it leaves the page, while something would be lost. */
export function useLeaveWarning(isAtStake: boolean): void {
  useLayoutEffect(() => {
    if (!isAtStake) return undefined;
    const warn = (event: Event) => event.preventDefault();
    window.addEventListener('beforeunload', warn);
    return () => window.removeEventListener('beforeunload', warn);
  }, [isAtStake]);
}
