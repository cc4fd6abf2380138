import type { Me } from '../../../inbox/protocol.js';
import type { Execution } from '../../approval/execution.js';
import type { Sources } from '../../jobs/inputs.js';
import type { Opened } from '../../jobs/poll.js';
import type { KeyHolder } from '../own-key.js';

/** What each card of an open approval is given. */
export interface ItemProps {
  readonly link: string;
  readonly me: Me;
  readonly item: Opened;
  readonly own: KeyHolder;
  readonly sources: Sources;
  readonly execution: Execution;
  readonly onChanged: () => void;
  readonly onOpen: (id: string) => void;
}
