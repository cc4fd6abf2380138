/** What every screen can ask for. */
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Sources } from '../jobs/inputs.js';
import type { Overview } from '../jobs/overview.js';
import type { Session } from '../jobs/people.js';
import type { Settings } from '../storage/settings.js';
import type { KeyHolder } from './own-key.js';
import type { Status } from './task.js';
import type { Transaction } from './transaction.js';

export interface Member extends Session {
  readonly overview: Status<Overview>;
  readonly own: KeyHolder;
  /** The ids of this member's keys: the one in this browser, and any that the team has for them. */
  readonly keyIds: readonly string[];
  readonly settings: Settings;
  readonly changeSettings: (change: Settings) => void;
}

export interface App {
  readonly sources: Sources;
  readonly changeSources: (change: Sources) => void;
  readonly transaction: Transaction;
  /** Absent for someone who works from files alone. */
  readonly member?: Member | undefined;
}

export const AppContext = createContext<App | undefined>(undefined);

export const useApp = () => useContext(AppContext) as App;

/** For the screens that only a team has. */
export function useMember() {
  const app = useApp();
  const member = app.member as Member;
  return { ...app, ...member, view: member.overview.output };
}
