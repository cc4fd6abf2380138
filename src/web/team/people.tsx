/** The team's members, each listed once, and an admin's invitations. */
import { LIMITS, type MemberRecord } from '../../inbox/protocol.js';
import { useMember } from '../ui/context.js';
import { CopyBox, Field, Form } from '../ui/form.js';
import { Card, Hint, Notice } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { showMoment } from '../ui/time.js';

function Invite() {
  const [{ sources }, task] = [useMember(), useTask('invite')];
  const made = task.output;
  return (
    <>
      <Form onSubmit={(filled) => task.run({ sources, name: filled.text('name') })}>
        <div class="inline">
          <Field
            key={made?.link}
            label="Invite someone"
            placeholder="A name or a role"
            name="name"
            maxLength={LIMITS.name}
          />
          <button disabled={task.isBusy}>Invite</button>
        </div>
      </Form>
      <TaskStatus of={task} />
      {made && (
        <>
          <Notice tone="good" takesFocus>
            Send this link to <bdi class="name">{made.name}</bdi> privately. It is shown only now
            {made.expiresAt && `, and must be opened by ${showMoment(made.expiresAt)}`}.
          </Notice>
          <CopyBox key={made.link} label="Their link" text={made.link} />
        </>
      )}
    </>
  );
}

export function People() {
  const { members, keys, me, isAdmin, view } = useMember();
  const powered = view?.chain?.routes.flatMap(({ keyIds }) => keyIds) ?? [];
  function standingOf({ name, link }: MemberRecord): readonly [string, string] {
    const inBook =
      view?.book?.entries.flatMap((entry) =>
        entry.kind === 'person' && entry.name === name ? entry.id : [],
      ) ?? [];
    const own = keys
      .filter(({ member, formerMember }) => member === name || formerMember === name)
      .map(({ keyId }) => keyId);
    const canSign = [...own, ...inBook].some((id) => powered.includes(id));
    if (link === 'revoked')
      return canSign ? ['Removed, but can still sign', 'caution'] : ['Removed', 'plain'];
    if (link !== 'active') return [link === 'expired' ? 'Invitation expired' : 'Invited', 'plain'];
    if (own.length === 0) return ['No key yet', 'plain'];
    if (canSign && own[0] && !powered.includes(own[0])) return ['New key is on no route', 'caution'];
    return canSign ? ['Approves', 'good'] : ['Has a key', 'plain'];
  }
  return (
    <Card title="People">
      <ul class="list">
        {members.map((member) => {
          const [word, tone] = standingOf(member);
          return (
            <li key={member.name}>
              <a class="row" href={hrefOf('team', 'people', member.name)}>
                <span>
                  <bdi class="name">{member.name}</bdi>{' '}
                  <span class="hint">
                    {[member.name === me.name && 'you', member.isAdmin && 'admin'].filter(Boolean).join(', ')}
                  </span>
                </span>
                <span class={`chip ${tone}`}>{word}</span>
              </a>
            </li>
          );
        })}
      </ul>
      {isAdmin ? <Invite /> : <Hint>An admin invites and removes people.</Hint>}
    </Card>
  );
}
