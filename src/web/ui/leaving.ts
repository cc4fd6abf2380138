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

/** Asks before a link leads to another screen, while this one holds something that would be lost. */
export function useScreenWarning(question: string | false): void {
  useLayoutEffect(() => {
    if (!question) return undefined;
    const ask = (event: Event) => {
      if ((event.target as Element).closest('a[href^="#/"]') && !confirm(question)) event.preventDefault();
    };
    document.addEventListener('click', ask);
    return () => document.removeEventListener('click', ask);
  }, [question]);
}
