/** For a finished approval: ask a registry about it, and copy it as calldata. */
import { useRef } from 'preact/hooks';
import type { Calldata } from '../../chain/calldata.js';
import type { Files } from '../jobs.js';
import { Form, TextField, textOf } from '../ui/form.js';
import { Actions, Card, Notice } from '../ui/layout.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { CalldataBox } from './calldata-box.js';

export function CheckCard({ files, calldata }: { files: Files; calldata: Calldata }) {
  const task = useTask('checkChain');
  const registry = useRef<HTMLInputElement>(null);
  const rpc = useRef<HTMLInputElement>(null);
  const check = (endpoint: string | undefined) =>
    task.run({ ...files, registry: textOf(registry), rpc: endpoint });
  const byRpc = () => check(textOf(rpc));
  const byWallet = () =>
    window.ethereum
      ? check(undefined)
      : task.fail('This browser has no wallet. Give an RPC address instead.');

  return (
    <Card title="Check on-chain">
      {/* An answer must not outlive the address that it was about. */}
      <Form onSubmit={byRpc} onInput={task.cancel}>
        <TextField
          label="Registry address"
          input={registry}
          placeholder="0x…"
          required={false}
          help="Leave it empty for the shared registry."
        />
        <TextField
          label="RPC address"
          input={rpc}
          type="url"
          placeholder="https://…"
          help="The only address that this page will contact. A wallet needs none."
        />
        <Actions>
          <button>Check by RPC</button>
          <button type="button" onClick={byWallet}>
            Check with my wallet
          </button>
        </Actions>
      </Form>
      <TaskStatus of={task}>
        {task.output && <Notice tone={task.output.valid ? 'good' : 'bad'}>{task.output.summary}</Notice>}
      </TaskStatus>
      <CalldataBox calldata={calldata} />
    </Card>
  );
}
