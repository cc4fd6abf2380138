/** The reader's own way to a chain, and their own files. Nothing in an approval can set them. */
import { useState } from 'preact/hooks';
import type { Endpoint, Picked } from '../jobs/inputs.js';
import { useApp } from '../ui/context.js';
import { BytesPicker } from '../ui/files.js';
import { Field, Form } from '../ui/form.js';
import { Actions, Hint, Notice } from '../ui/layout.js';
import { TaskStatus, useTask, type Status } from '../ui/task.js';
import { WalletChoice } from '../ui/wallet-action.js';
import { chosenWallet, useWallets } from '../ui/wallets.js';

/** Only the host, as the rest may be an API key. */
const nameOf = (endpoint: Endpoint) =>
  endpoint === 'wallet' ? 'your wallet' : URL.canParse(endpoint.rpc) && new URL(endpoint.rpc).host;

function Connection() {
  const { sources, changeSources } = useApp();
  const { all } = useWallets();
  const [failure, setFailure] = useState<string>();
  function choose(endpoint: Endpoint | undefined): void {
    setFailure(undefined);
    changeSources({ endpoint });
  }
  // Only on submit: a half-typed address is someone else's.
  const chooseNode = (rpc: string) =>
    /^https?:\/\//i.test(rpc) && URL.canParse(rpc)
      ? choose({ rpc })
      : setFailure("A node's address starts with http:// or https://.");
  const chooseWallet = () =>
    chosenWallet()
      ? choose('wallet')
      : setFailure(all.length > 0 ? 'Choose a wallet first.' : 'This browser has no wallet.');
  return (
    <Form onSubmit={(filled) => chooseNode(filled.text('rpc'))}>
      <Field
        label="Your node's address"
        name="rpc"
        placeholder="https://…"
        help="The URL that your provider gave you. A wallet needs none."
      />
      <WalletChoice />
      <Actions>
        <button>Use this node</button>
        <button type="button" onClick={chooseWallet}>
          Use my wallet
        </button>
        {sources.endpoint && (
          <button type="button" class="quiet" onClick={() => choose(undefined)}>
            Use neither
          </button>
        )}
      </Actions>
      <TaskStatus of={{ failure }}>
        {sources.endpoint && (
          <Notice tone="plain">The network is read through {nameOf(sources.endpoint)}.</Notice>
        )}
      </TaskStatus>
    </Form>
  );
}

interface AdderProps {
  readonly label: string;
  readonly help: string;
  readonly noun: string;
  readonly count: number;
  readonly task: Status<unknown> & { fail(message: string): void; cancel(): void };
  readonly onFile: (file: Picked) => void;
  readonly onClear: () => void;
}

function Adder({ label, help, noun, count, task, onFile, onClear }: AdderProps) {
  return (
    <>
      {/* A new key empties the picker for the next file. */}
      <BytesPicker
        key={count}
        {...{ label, help }}
        onError={(message) => task.fail(message)}
        onChange={(file) => (file ? onFile(file) : task.cancel())}
      />
      <TaskStatus of={task}>
        {count > 0 && (
          <Actions>
            <Hint>{`Added ${noun}: ${count}.`}</Hint>
            <button type="button" class="quiet" onClick={onClear}>{`Remove the ${noun}`}</button>
          </Actions>
        )}
      </TaskStatus>
    </>
  );
}

export function SourcesFields() {
  const { sources, changeSources } = useApp();
  const { addressBook = [], abis = [], knownRoutes = [] } = sources;
  const [book, abi, route] = [useTask('readAddressBook'), useTask('readAbi'), useTask('readKnownRoute')];
  return (
    <>
      <Connection />
      <Adder
        {...{
          label: 'Address book',
          help: "Optional: Safe's CSV export",
          noun: 'names',
          count: addressBook.length,
          task: book,
        }}
        onFile={(file) => book.run(file, (entries) => changeSources({ addressBook: entries }))}
        onClear={() => changeSources({ addressBook: undefined })}
      />
      <Adder
        {...{
          label: 'Contract ABI',
          help: 'Optional: a JSON ABI, or a Hardhat or Foundry artifact',
          noun: 'ABIs',
          count: abis.length,
          task: abi,
        }}
        onFile={(file) => abi.run(file, (functions) => changeSources({ abis: [...abis, functions] }))}
        onClear={() => changeSources({ abis: undefined })}
      />
      <Adder
        {...{
          label: 'Another route that you know',
          help: "Optional: your copy of an executor's recovery route, or of a new route",
          noun: 'routes',
          count: knownRoutes.length,
          task: route,
        }}
        onFile={(file) => route.run(file, (text) => changeSources({ knownRoutes: [...knownRoutes, text] }))}
        onClear={() => changeSources({ knownRoutes: undefined })}
      />
    </>
  );
}
