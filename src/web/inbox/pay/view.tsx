/** Starts a payment from a Safe. It is checked and read back before anyone is asked to sign. */
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { DecimalMark } from '../../../files/amounts.js';
import { ReadingCard } from '../../approval/reading-card.js';
import { Subject } from '../../approval/subject.js';
import type { Picked, Sources } from '../../jobs/inputs.js';
import { NO_CHAIN } from '../../approval/sources-card.js';
import { BytesPicker } from '../../ui/files.js';
import { Form, SelectField, TextField, textOf } from '../../ui/form.js';
import { Actions, Card, Hint, Notice } from '../../ui/layout.js';
import { TaskStatus, useJob, useLastOutput, useTask } from '../../ui/task.js';
import { RouteSelect, Switch } from '../parts.js';

const KINDS = { one: 'One payment', list: 'A list (CSV)' };

export function PayView({
  link,
  sources,
  round,
  onSent,
}: {
  link: string;
  sources: Sources;
  round: number;
  onSent: (id: string) => void;
}) {
  const asking = useJob('teamRoutes', { link, round });
  const routes = useLastOutput(asking);
  const [checking, sending] = [useTask('preparePayment'), useTask('send')];
  const [kind, setKind] = useState<keyof typeof KINDS>('one');
  const [chosen, choose] = useState('');
  const [csv, setCsv] = useState<Picked>();
  const [mark, setMark] = useState('');
  const safe = useRef<HTMLInputElement>(null);
  const to = useRef<HTMLInputElement>(null);
  const amount = useRef<HTMLInputElement>(null);
  const token = useRef<HTMLInputElement>(null);
  const memo = useRef<HTMLInputElement>(null);
  const routeId = chosen || (routes?.length === 1 && routes[0]?.routeId) || '';
  // What was checked must not outlive the form that it came from.
  useLayoutEffect(checking.cancel, [kind, csv, sources]);

  function check(): void {
    const { endpoint } = sources;
    const decimalMark = (mark || undefined) as DecimalMark | undefined;
    const what = kind === 'one' ? { to: textOf(to), amount: textOf(amount) } : csv && { csv, decimalMark };
    if (!endpoint) return checking.fail(NO_CHAIN);
    if (!routeId) return checking.fail('Choose the route that is to approve it.');
    if (!what) return checking.fail('Choose the list of payments.');
    sending.cancel();
    checking.run({
      ...sources,
      link,
      endpoint,
      routeId,
      what,
      safe: textOf(safe),
      memo: textOf(memo),
      token: textOf(token) || undefined,
    });
  }
  function sent(id: string): void {
    checking.cancel();
    onSent(id);
  }
  const prepared = checking.output;
  return (
    <>
      <Card title="Start a payment">
        <Switch label="What to pay" options={KINDS} chosen={kind} onChoose={setKind} />
        <TaskStatus of={asking}>
          {routes?.length === 0 && (
            <Notice tone="plain">The team has no route yet. Build one under "Team".</Notice>
          )}
        </TaskStatus>
        <Form onSubmit={check} onInput={checking.cancel}>
          <div class="pair">
            <TextField label="Safe address" input={safe} placeholder="0x…" help="Or an executor's." />
            <RouteSelect routes={routes ?? []} value={routeId} onChange={choose} />
          </div>
          {kind === 'one' && (
            <div class="pair">
              <TextField label="Pay to" input={to} placeholder="0x…" />
              <TextField label="Amount" input={amount} help="In whole tokens, as in 250.00." />
            </div>
          )}
          <div class="pair" hidden={kind === 'one'}>
            <BytesPicker
              label="List of payments"
              help="Columns: token_address, receiver, amount"
              onChange={setCsv}
              onError={checking.fail}
            />
            <SelectField label="Decimal mark" value={mark} onChange={setMark}>
              <option value="">As the file shows</option>
              <option value=".">A dot: 1,250.50</option>
              <option value=",">A comma: 1.250,50</option>
            </SelectField>
          </div>
          <TextField
            label="Token address"
            input={token}
            required={false}
            placeholder="0x…"
            help={
              kind === 'one'
                ? "Leave it empty for the chain's own coin."
                : 'Only if the list names no tokens: an address, or "native".'
            }
          />
          <TextField
            label="Memo"
            input={memo}
            required={false}
            help="Optional. It is signed, and is public once paid."
          />
          <Actions>
            <button class={prepared ? undefined : 'primary'} disabled={!routes}>
              Check the payment
            </button>
          </Actions>
        </Form>
        <TaskStatus of={checking} />
      </Card>
      {prepared && <ReadingCard review={prepared.review} />}
      {prepared && (
        <Card title="Send it for approval" takesFocus>
          <Hint>The route may approve this, and it passed a simulation. Nobody has seen it yet.</Hint>
          <Subject to="send" shown={prepared} />
          <Actions>
            <button
              class="primary"
              disabled={sending.progress !== undefined}
              onClick={() => sending.run({ link, file: prepared.file }, sent)}
            >
              Send to the team
            </button>
          </Actions>
          <TaskStatus of={sending} />
        </Card>
      )}
    </>
  );
}
