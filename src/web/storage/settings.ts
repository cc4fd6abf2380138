/** What a member has told this browser about one inbox. On a shared device, only that it is shared outlives the tab. */
import { failureOf, nameOf, readRecord, writeRecord } from './records.js';

export interface Settings {
  readonly isShared?: boolean | undefined;
  /** The member's own endpoint: an address, or `wallet`. */
  readonly endpoint?: string | undefined;
  /** The Safe or executor of a team whose links name none. */
  readonly address?: string | undefined;
  /** The time of the newest alert that they have seen. */
  readonly seenAt?: string | undefined;
}

const textOf = (value: unknown) => (typeof value === 'string' ? value : undefined);

/** Settings that cannot be read are as good as none. */
export function storedSettings(inbox: string): Settings {
  let record: Record<string, unknown> = {};
  for (const storage of [() => localStorage, () => sessionStorage])
    failureOf(() => {
      const text = storage().getItem(nameOf('settings', undefined, inbox));
      if (text) record = { ...record, ...readRecord('settings', text) };
    });
  const { isShared, endpoint, address, seenAt } = record;
  return {
    isShared: isShared === true,
    endpoint: textOf(endpoint),
    address: textOf(address),
    seenAt: textOf(seenAt),
  };
}

export function saveSettings(inbox: string, settings: Settings): void {
  const name = nameOf('settings', undefined, inbox);
  localStorage.setItem(name, writeRecord('settings', settings.isShared ? { isShared: true } : settings));
  if (settings.isShared) sessionStorage.setItem(name, writeRecord('settings', settings));
  else sessionStorage.removeItem(name);
}
