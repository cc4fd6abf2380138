/** Asking the team to pay. The request is checked, and read back, as soon as the form is complete. */
import { useLayoutEffect, useState } from 'preact/hooks';
import { MAX_MEMO_LENGTH } from '../../requests/calls.js';
import type { Order } from '../jobs/drafts.js';
import { DraftCard } from '../request/draft.js';
import { ChainTrouble, useMainRoute } from '../ui/chain-trouble.js';
import { useMember } from '../ui/context.js';
import { Field, Switch } from '../ui/form.js';
import { Hint, Lines, Notice, Title } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { useRead } from '../ui/task.js';
import { CallFields } from './call.js';
import { ListFields, PaymentFields } from './payments.js';

const TYPING_MS = 500;
const KINDS = [
  ['one', 'One payment'],
  ['list', 'A list (CSV)'],
  ['call', 'Call a contract'],
] as const;

/** The value, once it has stopped changing. Until then there is none, so that nothing stale can be sent. */
function useSettled<T>(value: T): T | undefined {
  const [settled, setSettled] = useState<T>();
  useLayoutEffect(() => {
    const timer = setTimeout(() => setSettled(() => value), TYPING_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled === value ? settled : undefined;
}

function RowFaults({ failure }: { failure: string }) {
  const [lead, ...rows] = failure.split(/\s*(?=Row \d+: |Further bad rows)/);
  return (
    <Notice tone="bad">
      {lead} Mend these rows, and choose the file again.
      <Lines label="Faults" lines={rows} />
    </Notice>
  );
}

function PayForm() {
  const { sources, view } = useMember();
  const [kind, setKind] = useState<(typeof KINDS)[number][0]>('one');
  const [order, setOrder] = useState<Order>();
  const [memo, setMemo] = useState('');
  const [settled, note] = [useSettled(order), useSettled(memo)];
  const draft = useRead(
    'draftPayment',
    settled && note !== undefined ? { sources, order: settled, memo: note.trim() } : undefined,
  );
  const mayCall = view?.chain?.kind === 'executor' || view?.book?.contracts[0] !== undefined;
  const Fields = { one: PaymentFields, list: ListFields, call: CallFields }[kind];
  const { failure } = draft;
  return (
    <>
      <Switch
        label="What to ask for"
        options={KINDS.slice(0, mayCall ? 3 : 2)}
        chosen={kind}
        onChoose={setKind}
      />
      <div class="card">
        <Fields onOrder={setOrder} />
        <Field
          label="Memo"
          required={false}
          maxLength={MAX_MEMO_LENGTH}
          placeholder="What it is for"
          help="Optional. Once paid, anyone in the world can read it."
          value={memo}
          onChange={setMemo}
        />
        {!order && <Hint>Fill it in, and you will see who approves it before anything is sent.</Hint>}
      </div>
      <DraftCard
        of={order && !draft.output && !failure ? { progress: { label: '', fraction: 0 } } : draft}
        faults={kind === 'list' && failure && /Row \d+: /.test(failure) && <RowFaults failure={failure} />}
      />
    </>
  );
}

export function PayScreen() {
  const { isReady, wasReady } = useMainRoute();
  return (
    <>
      <Title>Pay</Title>
      <ChainTrouble />
      {wasReady && <PayForm />}
      {isReady === false && !wasReady && (
        <Notice tone="plain">
          Nobody can approve a payment yet. <a href={hrefOf()}>Finish setting up your team</a> first.
        </Notice>
      )}
    </>
  );
}
