/** The member's key, as this browser has it. Only its encrypted forms are ever here. */
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { forgetKey, rememberKey, storedKey, type Holder, type OwnKey } from '../storage/key.js';
import { failureOf } from '../storage/records.js';
import { useTask } from './task.js';

export function useOwnKey(me: Holder, isShared: boolean) {
  const [round, setRound] = useState(0);
  const [refusal, setRefusal] = useState<string>();
  const { key, damage } = useMemo(() => {
    let stored: OwnKey | undefined;
    return { damage: failureOf(() => (stored = storedKey(me))), key: stored };
  }, [me.inbox, me.team, me.name, round]);
  // An exposed seal opens there, so this is no job for the worker that is kept.
  const describing = useTask('describeOwnKey');
  useLayoutEffect(() => (key ? describing.run(key) : describing.cancel()), [key]);
  const described = describing.output?.keystore === key?.keystore ? describing.output : undefined;

  function attempt(work: () => void): boolean {
    const reason = failureOf(work);
    setRefusal(reason);
    if (!reason) setRound(round + 1);
    return !reason;
  }
  return {
    key,
    keyId: described?.keyId,
    /** Whether its seal opens with no passkey. */
    isExposed: described?.isExposed ?? false,
    failure: refusal ?? damage ?? describing.failure,
    /** Says whether it worked. If the browser would not store it, nothing changes. */
    keep: (next: OwnKey, options: { replaced?: string | undefined; isShared?: boolean } = {}) =>
      attempt(() => rememberKey(me, next, options.isShared ?? isShared, options.replaced)),
    forget: () => attempt(() => forgetKey(me)),
  };
}

export type KeyHolder = ReturnType<typeof useOwnKey>;
