/** The reader's own sources, set once. Nothing in an approval can set them. */
import { useRef, useState } from 'preact/hooks';
import type { Endpoint, Sources } from '../jobs/inputs.js';
import { BytesPicker } from '../ui/files.js';
import { Form, TextField, textOf } from '../ui/form.js';
import { Actions, Card, Hint, Notice } from '../ui/layout.js';
import { TaskStatus, useTask } from '../ui/task.js';

export const NO_CHAIN = 'Give an RPC address or a wallet under "Your own sources", below.';
export const NO_WALLET = 'This browser has no wallet.';

/** Only the host, as the rest may be an API key. */
const nameOf = (endpoint: Endpoint) => (endpoint === 'wallet' ? 'your wallet' : new URL(endpoint.rpc).host);

export function SourcesCard({
  sources: { endpoint, addressBook, abis = [], knownRoutes = [] },
  onChange,
}: {
  sources: Sources;
  onChange: (change: Sources) => void;
}) {
  const rpc = useRef<HTMLInputElement>(null);
  const [failure, setFailure] = useState<string>();
  const book = useTask('readAddressBook');
  const abi = useTask('readAbi');
  const route = useTask('readKnownRoute');

  function choose(next: Endpoint | undefined): void {
    setFailure(undefined);
    onChange({ endpoint: next });
  }
  // Only on submit: a half-typed address is someone else's.
  function chooseRpc(): void {
    const address = textOf(rpc);
    if (/^https?:\/\//i.test(address) && URL.canParse(address)) choose({ rpc: address });
    else setFailure('An RPC address starts with http:// or https://.');
  }
  const chooseWallet = () =>
    window.ethereum ? choose('wallet') : setFailure(`${NO_WALLET} Give an RPC address instead.`);

  return (
    <Card title="Your own sources">
      <Hint>
        Decimals, symbols, names and an approval's state come from these, and never from the sender.
      </Hint>
      <Form onSubmit={chooseRpc}>
        <TextField
          label="RPC address"
          input={rpc}
          type="url"
          placeholder="https://…"
          help="The only other host that this page will contact. A wallet needs none."
        />
        <Actions>
          <button>Use this RPC</button>
          <button type="button" onClick={chooseWallet}>
            Use my wallet
          </button>
          {endpoint && (
            <button type="button" class="quiet" onClick={() => choose(undefined)}>
              Use neither
            </button>
          )}
        </Actions>
      </Form>
      <TaskStatus of={{ failure }}>
        {endpoint && <Notice tone="plain">The chain is read through {nameOf(endpoint)}.</Notice>}
      </TaskStatus>
      <BytesPicker
        label="Address book"
        help="Optional: Safe's CSV export"
        onError={book.fail}
        onChange={(file) => {
          onChange({ addressBook: undefined });
          if (file) book.run(file, (entries) => onChange({ addressBook: entries }));
          else book.cancel();
        }}
      />
      <TaskStatus of={book}>{addressBook && <Hint>Names in it: {addressBook.length}.</Hint>}</TaskStatus>
      {/* A new key empties the picker for the next file. */}
      <BytesPicker
        key={abis.length}
        label="Contract ABI"
        help="Optional: a JSON ABI, or a Hardhat or Foundry artifact. Add as many as you need"
        onError={abi.fail}
        onChange={(file) => {
          if (file) abi.run(file, (functions) => onChange({ abis: [...abis, functions] }));
          else abi.cancel();
        }}
      />
      <TaskStatus of={abi}>
        {abis.length > 0 && (
          <Actions>
            <Hint>ABIs added: {abis.length}.</Hint>
            <button type="button" class="quiet" onClick={() => onChange({ abis: undefined })}>
              Remove the ABIs
            </button>
          </Actions>
        )}
      </TaskStatus>
      <BytesPicker
        key={`route ${knownRoutes.length}`}
        label="Another route that you know"
        help="Optional: your copy of an executor's recovery route, or of a new route"
        onError={route.fail}
        onChange={(file) => {
          if (file) route.run(file, (text) => onChange({ knownRoutes: [...knownRoutes, text] }));
          else route.cancel();
        }}
      />
      <TaskStatus of={route}>
        {knownRoutes.length > 0 && (
          <Actions>
            <Hint>Routes added: {knownRoutes.length}.</Hint>
            <button type="button" class="quiet" onClick={() => onChange({ knownRoutes: undefined })}>
              Remove the routes
            </button>
          </Actions>
        )}
      </TaskStatus>
    </Card>
  );
}
