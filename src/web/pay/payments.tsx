/** The fields of one payment, and of a list. Each gives its order once it is complete. No token is ever assumed. */
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { DecimalMark } from '../../files/amounts.js';
import type { Order } from '../jobs/drafts.js';
import type { Picked } from '../jobs/inputs.js';
import { useMember } from '../ui/context.js';
import { BytesPicker, download } from '../ui/files.js';
import { CHOOSE, Field, Select, type Option } from '../ui/form.js';
import { Hint, Notice } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';

export interface OrderProps {
  readonly onOrder: (order: Order | undefined) => void;
}

const OTHER = 'other';

interface ChoiceProps {
  readonly label: string;
  readonly options: readonly Option[];
  readonly other: string;
  readonly onChange: (address: string) => void;
}

/** An address: from those that have a name, or else typed. */
function AddressChoice({ label, options, other, onChange }: ChoiceProps) {
  const [chosen, setChosen] = useState('');
  function choose(value: string): void {
    setChosen(value);
    onChange(value === OTHER ? '' : value);
  }
  const typed = (
    <Field label={`${label}'s address`} placeholder="0x…" onChange={(text) => onChange(text.trim())} />
  );
  if (options.length === 1) return typed;
  return (
    <div class="stack">
      <Select label={label} value={chosen} onChange={choose} options={[...options, [OTHER, other]]} />
      {chosen === OTHER && typed}
    </div>
  );
}

function TokenChoice({ first, onChange }: { first: Option; onChange: (address: string) => void }) {
  const known = useMember().view?.chain?.tokens;
  const tokens = useRef(known ?? []);
  tokens.current = known ?? tokens.current;
  const options = tokens.current.map(({ address, symbol }): Option => [address, symbol]);
  return (
    <AddressChoice label="Token" options={[first, ...options]} other="Another token…" onChange={onChange} />
  );
}

export function PaymentFields({ onOrder }: OrderProps) {
  const { view, account } = useMember();
  const [[to, setTo], [amount, setAmount], [token, setToken]] = [useState(''), useState(''), useState('')];
  useLayoutEffect(
    () => onOrder(to && amount.trim() && token ? { to, amount, token } : undefined),
    [to, amount, token],
  );
  const payees = (view?.book?.entries ?? [])
    .filter(({ kind }) => kind === 'payee')
    .toSorted((a, b) => a.name.localeCompare(b.name));
  const balance = view?.chain?.tokens.find(({ address }) => address === token)?.balance;
  return (
    <>
      <AddressChoice
        label="Payee"
        options={[CHOOSE, ...payees.map(({ id, name }): Option => [id, name])]}
        other="Someone new…"
        onChange={setTo}
      />
      {account && to !== '' && !payees.some(({ id }) => id === to) && (
        <Hint>
          Everyone will be warned of a new payee. To give them a name,{' '}
          <a href={hrefOf('team', 'book')}>add them to the book</a> first.
        </Hint>
      )}
      <div class="pair tight">
        <Field label="Amount" inputMode="decimal" placeholder="0.00" value={amount} onChange={setAmount} />
        <TokenChoice first={CHOOSE} onChange={setToken} />
      </div>
      {balance && <Hint>The account holds {balance}.</Hint>}
    </>
  );
}

export function ListFields({ onOrder }: OrderProps) {
  const book = useMember().view?.book;
  const [{ csv, failure }, setFile] = useState<{ csv?: Picked | undefined; failure?: string }>({});
  const [[token, setToken], [mark, setMark]] = [useState(''), useState('')];
  const decimalMark = (mark || undefined) as DecimalMark | undefined;
  useLayoutEffect(() => onOrder(csv && { csv, token, decimalMark }), [csv, token, mark]);
  return (
    <>
      <BytesPicker
        label="List of payments"
        help="Drop a CSV file here, or choose it. Its columns are receiver, amount and token"
        onChange={(file) => setFile({ csv: file })}
        onError={(message) => setFile({ failure: message })}
      />
      {failure && <Notice tone="bad">{failure}</Notice>}
      {book && (
        <Hint>
          Payees and tokens can be given by their names in the book.{' '}
          <button
            class="link"
            onClick={() => download('payments.csv', 'receiver,amount,token\r\n', 'text/csv')}
          >
            Download an empty list
          </button>
        </Hint>
      )}
      <div class="pair">
        <TokenChoice first={['', 'As each row says']} onChange={setToken} />
        <Select
          label="Decimal mark"
          value={mark}
          onChange={setMark}
          options={[
            ['', 'As the file shows'],
            ['.', 'A dot: 1,250.50'],
            [',', 'A comma: 1.250,50'],
          ]}
        />
      </div>
    </>
  );
}
