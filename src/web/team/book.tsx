/** The team's book, and asking for its next edition. */
import { useState } from 'preact/hooks';
import { escapeText } from '../../base/text.js';
import { readAddressOn } from '../../curve/address.js';
import { BOOK_LIMITS, isName, type Naming } from '../../requests/book.js';
import type { BookChange } from '../jobs/edition.js';
import type { Picked } from '../jobs/inputs.js';
import { DraftCard } from '../request/draft.js';
import { failureOf } from '../storage/records.js';
import { ChainTrouble, useMainRoute } from '../ui/chain-trouble.js';
import { useMember } from '../ui/context.js';
import { BytesPicker } from '../ui/files.js';
import { Field, Form, Switch, type Filled } from '../ui/form.js';
import { Actions, Back, Card, Cautions, Hint, More, Notice, Title } from '../ui/layout.js';
import { useLeaveWarning, useScreenWarning } from '../ui/leaving.js';
import { hrefOf } from '../ui/router.js';
import { useRead } from '../ui/task.js';

/** A change, and what it is called until it has been read back. */
type Pending = BookChange & { readonly text: string };

const GROUPS: Record<Naming['kind'], string> = {
  payee: 'Payees',
  token: 'Tokens',
  contract: 'Contracts',
  person: 'People',
  route: 'Routes',
};
const WAYS = [
  ['payee', 'A payee'],
  ['token', 'A token'],
  ['contract', 'A contract'],
  ['import', 'A list (CSV)'],
] as const;
const SHARED: Pending = { kind: 'shared', text: "Name the members' keys and the team's routes" };

function AddForm({ onAdd }: { onAdd: (change: Pending) => void }) {
  const [kind, setKind] = useState<(typeof WAYS)[number][0]>('payee');
  const chainId = useMember().account?.chainId;
  const [abi, setAbi] = useState<Picked>();
  const [failure, setFault] = useState<string>();
  function submit(filled: Filled): void {
    const [name, address] = [filled.text('name'), filled.text('address')];
    const fault = failureOf(() => readAddressOn(chainId, address, 'That'));
    if (fault) return setFault(fault);
    if (kind !== 'token' && !isName(name))
      return setFault('A name has only visible characters and single spaces, and no part of an address.');
    setFault(undefined);
    if (kind === 'token') onAdd({ kind, address, text: `Add the token ${address}` });
    else if (kind === 'payee') onAdd({ kind, name, address, text: `Add the payee ${name}` });
    else if (abi) onAdd({ kind: 'contract', name, address, abi, text: `Add the contract ${name}` });
    else return setFault("Choose the contract's ABI.");
    filled.reset();
  }
  function choose(next: typeof kind): void {
    setKind(next);
    setAbi(undefined);
    setFault(undefined);
  }
  return (
    <Card title="Add to it">
      <Switch label="What to add" options={WAYS} chosen={kind} onChoose={choose} />
      {kind === 'import' ? (
        <BytesPicker
          label="Address book"
          help="The CSV file that the Safe's app exports: address, name, chainId"
          onChange={(file) => file && onAdd({ kind, file, text: `Add the payees in ${file.name}` })}
          onError={setFault}
        />
      ) : (
        <Form key={kind} onSubmit={submit}>
          {kind !== 'token' && <Field label="Name" name="name" maxLength={BOOK_LIMITS.name} />}
          <Field
            label="Address"
            name="address"
            placeholder="0x…"
            help={
              kind === 'token'
                ? "Its symbol is read from the network. Take the address from its issuer's own site."
                : 'Check it with them by another channel, such as a call.'
            }
          />
          {kind === 'contract' && (
            <BytesPicker
              label="Its ABI"
              help="A JSON file, or a Hardhat or Foundry artifact"
              onChange={setAbi}
              onError={setFault}
            />
          )}
          <Actions>
            <button>Add</button>
          </Actions>
        </Form>
      )}
      {failure && <Notice tone="bad">{failure}</Notice>}
    </Card>
  );
}

function Entries({ entries, onRemove }: { entries: readonly Naming[]; onRemove: (entry: Naming) => void }) {
  return (
    <section class="card folded" aria-label="Its entries">
      {Object.entries(GROUPS).map(([kind, title]) => {
        const group = entries.filter((entry) => entry.kind === kind);
        return (
          group.length > 0 && (
            <More
              key={kind}
              title={`${title} (${group.length})`}
              isOpen={kind === 'payee' && group.length <= 10}
            >
              <ul class="list">
                {group.map((entry) => (
                  <li key={entry.id} class="spread">
                    <div>
                      <bdi class="name">{entry.name}</bdi>
                      <code>{entry.id}</code>
                    </div>
                    <button class="quiet" aria-label={`Remove ${entry.name}`} onClick={() => onRemove(entry)}>
                      Remove
                    </button>
                  </li>
                ))}
              </ul>
            </More>
          )
        );
      })}
    </section>
  );
}

function Editor() {
  const { sources, view, keys } = useMember();
  const book = view?.book;
  // A first book is of little use unless it names who signs.
  const [changes, setChanges] = useState<readonly Pending[]>(book ? [] : [SHARED]);
  const [isRenewing, setRenewing] = useState(false);
  const draft = useRead('draftEdition', changes.length > 0 || isRenewing ? { sources, changes } : undefined);
  const isUnsent = changes.some((change) => change !== SHARED);
  useLeaveWarning(isUnsent);
  useScreenWarning(isUnsent && 'Your changes to the book have not been sent. Leave them?');
  const add = (change: Pending) =>
    setChanges((old) => [...old.filter(({ text }) => text !== change.text), change]);
  const isNamed = (id: string) => book?.entries.some((entry) => entry.id === id);
  const hasUnnamed =
    keys.some(({ keyId, hasLeft }) => !hasLeft && !isNamed(keyId)) ||
    view?.chain?.routes.some(({ id }) => !isNamed(id));
  return (
    <>
      <AddForm onAdd={add} />
      <Actions>
        {hasUnnamed && !changes.includes(SHARED) && (
          <button onClick={() => add(SHARED)}>Name the new keys and routes</button>
        )}
        {book?.isCurrent === false && !isRenewing && (
          <button onClick={() => setRenewing(true)}>Have it approved again, as it is</button>
        )}
      </Actions>
      {changes.length > 0 && (
        <Card title="Your changes">
          <ul class="list">
            {changes.map((change) => (
              <li key={change.text} class="spread">
                <span>{escapeText(change.text)}</span>
                <button
                  class="quiet"
                  aria-label={`Undo: ${change.text}`}
                  onClick={() => setChanges(changes.filter((each) => each !== change))}
                >
                  Undo
                </button>
              </li>
            ))}
          </ul>
        </Card>
      )}
      <DraftCard of={draft} />
      {book && book.entries.length > 0 && (
        <Entries
          entries={book.entries}
          onRemove={({ id, name }) => add({ kind: 'remove', id, text: `Remove ${name}` })}
        />
      )}
    </>
  );
}

export function BookScreen() {
  const { view, account } = useMember();
  const { isReady, wasReady } = useMainRoute();
  return (
    <>
      <Back href={hrefOf('team')}>Team</Back>
      <Title>The book</Title>
      <Hint>
        Requests take their names only from here. Nothing changes until the main route has approved it.
      </Hint>
      <ChainTrouble />
      <Cautions lines={view?.book?.warnings ?? []} />
      {!account && (
        <Notice tone="plain">
          Only a team whose links name its account has a book. Ask whoever runs the inbox.
        </Notice>
      )}
      {account && isReady === false && (
        <Notice tone="plain">The account has no main route yet, so nobody can approve a book.</Notice>
      )}
      {account && wasReady && <Editor />}
    </>
  );
}
