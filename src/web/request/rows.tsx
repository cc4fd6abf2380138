/** Requests as a list. A row is two lines. */
import type { Row } from '../jobs/rows.js';
import { useMember } from '../ui/context.js';
import { Explorer, Notice } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { showDay } from '../ui/time.js';
import { StageChip } from './stage.js';

export const isMyTurn = (
  { stage, eligible, decliners }: Row,
  { keyIds, me }: { keyIds: readonly string[]; me: { name: string } },
) => stage === 'sign' && eligible.some((id) => keyIds.includes(id)) && !decliners.includes(me.name);

export function Rows({ rows }: { rows: readonly Row[] }) {
  const member = useMember();
  if (rows.length === 0) return null;
  return (
    <ul class="list">
      {rows.map((row) => (
        <li key={row.id}>
          <a
            class={`row request ${row.stage === 'sign' && !isMyTurn(row, member) && !row.decliners[0] ? 'theirs' : ''}`}
            href={hrefOf('requests', row.id)}
          >
            <strong>
              {row.title}
              {row.needsCare && <span class="flag" role="img" aria-label="flagged" />}
            </strong>
            <StageChip {...row} isMine={isMyTurn(row, member)} isDeclined={row.decliners.length > 0} />
            <span class="hint">
              {row.memo && (
                <>
                  <bdi>{row.memo}</bdi> ·{' '}
                </>
              )}
              asked by <bdi>{row.requester}</bdi>, {showDay(row.createdAt)}
            </span>
            <span class="hint trail">{row.trail}</span>
          </a>
          {row.transaction && (
            <Explorer chainId={row.chainId} hex={row.transaction}>
              Receipt
            </Explorer>
          )}
        </li>
      ))}
    </ul>
  );
}

export const Rejected = ({ items }: { items: readonly { id: string; reason: string }[] }) => (
  <>
    {items.map(({ id, reason }) => (
      <Notice key={id} tone="bad">
        The inbox listed something that failed this page's checks, and cannot be approved. {reason}{' '}
        {!reason.includes(id) && <code>{id}</code>}
      </Notice>
    ))}
  </>
);
