/** The member's key, for this visit or as the browser remembers it. Only its encrypted forms are ever here. */
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Me } from '../../inbox/protocol.js';
import { forgetKey, rememberKey, storedKey, type OwnKey } from '../storage/key.js';
import { failureOf } from '../storage/records.js';
import { useJob } from '../ui/task.js';

export function useOwnKey(me: Me | undefined) {
  const [{ key, isRemembered }, setHeld] = useState<{ key?: OwnKey | undefined; isRemembered?: boolean }>({});
  const [failure, setFailure] = useState<string>();
  const described = useJob('describeOwnKey', key);

  function attempt(work: (who: Me) => void): boolean {
    const reason = me && failureOf(() => work(me));
    setFailure(reason);
    return !reason;
  }
  useLayoutEffect(() => {
    attempt((who) => {
      const stored = storedKey(who);
      setHeld({ key: stored, isRemembered: stored !== undefined });
    });
  }, [me]);

  return {
    key,
    isRemembered,
    about: described.output?.about,
    /** Whether its seal opens with no passkey. */
    isExposed: described.output?.isExposed ?? false,
    failure: failure ?? described.failure,
    /** Says whether it worked. If the browser would not store it, nothing changes. */
    keep: (next: OwnKey, remember: boolean, replaced?: string) =>
      attempt((who) => {
        if (remember) rememberKey(who, next, replaced);
        setHeld({ key: next, isRemembered: remember });
      }),
    forget: () =>
      attempt((who) => {
        if (isRemembered || !key) forgetKey(who);
        setHeld({});
      }),
  };
}

export type KeyHolder = ReturnType<typeof useOwnKey>;
