/** What a new team does, in order, up to its first payment. Each step is ticked from the inbox and the chain. */
import { counted } from '../../review/words.js';
import type { Row } from '../jobs/rows.js';
import { useMember } from '../ui/context.js';
import { Card, Hint } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';

interface Step {
  readonly title: string;
  readonly isDone: boolean;
  readonly hint: string;
  readonly action: string;
  readonly href: string;
  /** Whether a team may go on to the next step without it. */
  readonly isOptional?: boolean;
}

export function Checklist({ rows }: { rows: readonly Row[] }) {
  const { view, members, keys, own, isAdmin, account } = useMember();
  if (!view) return null;
  const { shared, chain, book, isRegistered } = view;
  const hasMain = chain?.routes.some(({ role }) => role === 'main') === true;
  const hasRoute = hasMain || shared.length > 0;
  // Only the network can say how far a team with a route has come.
  if (hasRoute && !chain) return null;
  const present = members.filter(({ link }) => link === 'active' || link === 'unopened');
  const joined = present.filter(({ name }) => keys.some(({ member }) => member === name));
  const route = hrefOf('team', 'routes', shared[0]?.routeId ?? '');
  const [edition, payment] = [
    rows.find(({ isEdition }) => isEdition),
    rows.find(({ isPayment }) => isPayment),
  ];
  const steps: (Step | false)[] = [
    {
      title: 'Make your key',
      isDone: hasRoute || own.key !== undefined,
      hint: 'You approve with it. It stays in this browser.',
      ...{ action: 'Make your key', href: hrefOf('join') },
    },
    {
      title: 'Invite your colleagues',
      isOptional: joined.length > 0,
      isDone: hasRoute || (present.length > 1 && joined.length === present.length),
      hint: `${joined.length} of ${counted(present.length, 'member')} ${joined.length === 1 ? 'has' : 'have'} made a key.${isAdmin ? '' : ' An admin sends the invitations.'}`,
      ...{ action: isAdmin ? 'Invite someone' : 'See the team', href: hrefOf('team') },
    },
    {
      title: 'Choose who approves, in order',
      isDone: hasRoute,
      hint: 'For example a clerk, then a manager, then the CFO.',
      ...{ action: 'Choose the order', href: hrefOf('team', 'routes') },
    },
    {
      title: 'Register that order on the network',
      isDone: hasMain || isRegistered === true,
      hint: 'Anyone with a wallet can. It gives nobody any power yet.',
      ...{ action: 'Register it', href: route },
    },
    chain?.kind !== 'executor' && {
      title: "Have the Safe's owners switch it on",
      isDone: hasMain,
      hint: "You download a file, which they run in the Safe's own app.",
      ...{ action: 'Prepare the file', href: route },
    },
    account !== undefined && {
      title: 'Name your payees and tokens',
      isDone: book !== undefined,
      hint: edition
        ? 'The names are waiting to be approved.'
        : 'The team approves the names, so that nobody can pass a thief off as a supplier.',
      ...(edition
        ? { action: 'Open the request', href: hrefOf('requests', edition.id) }
        : { action: 'Start the book', href: hrefOf('team', 'book') }),
    },
    {
      title: 'Make your first payment',
      isDone: false,
      hint: payment ? 'It is under way.' : 'Start with a small one.',
      ...(payment
        ? { action: 'Open the request', href: hrefOf('requests', payment.id) }
        : { action: 'Pay someone', href: hrefOf('pay') }),
    },
  ];
  const listed = steps.filter((step) => step !== false);
  const current = listed.findIndex(({ isDone }) => !isDone);
  return (
    <Card
      title="Set up your team"
      aside={<span class="hint">{`Step ${current + 1} of ${listed.length}`}</span>}
    >
      <ol class="steps checklist">
        {listed.map(({ title, isDone, hint, action, href, isOptional }, i) => (
          <li
            class={isDone ? 'signed' : i === current ? 'next' : 'waiting'}
            aria-current={i === current ? 'step' : undefined}
          >
            <span class="dot" role="img" aria-label={isDone ? 'Done' : 'To do'}>
              {isDone ? '✓' : i + 1}
            </span>
            <span class="name">{title}</span>
            {i === current && (
              <>
                <Hint>{hint}</Hint>
                <a class="button primary" href={href}>
                  {action}
                </a>
                {isOptional && <a href={listed[i + 1]?.href}>Go on with those who have a key</a>}
              </>
            )}
          </li>
        ))}
      </ol>
    </Card>
  );
}
