/** For a finished approval: ask a registry about it, and copy it as calldata. */
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Calldata } from '../../chain/lifecycle/calldata.js';
import type { Endpoint, Files } from '../jobs/inputs.js';
import { NO_WALLET } from './sources-card.js';
import { Form, TextField, textOf } from '../ui/form.js';
import { Actions, Card, Notice } from '../ui/layout.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { CalldataBox } from './calldata-box.js';

export function CheckCard({
  files,
  endpoint,
  calldata,
}: {
  files: Files;
  endpoint: Endpoint | undefined;
  calldata: Calldata;
}) {
  const task = useTask('checkChain');
  const registry = useRef<HTMLInputElement>(null);
  // An answer must not outlive the addresses that it was about.
  useLayoutEffect(task.cancel, [endpoint]);

  const check = (through: Endpoint) => task.run({ ...files, registry: textOf(registry), endpoint: through });
  const byRpc = () =>
    typeof endpoint === 'object'
      ? check(endpoint)
      : task.fail('Give an RPC address under "Your own sources", and press "Use this RPC".');
  const byWallet = () =>
    window.ethereum ? check('wallet') : task.fail(`${NO_WALLET} Give an RPC address instead.`);

  return (
    <Card title="Check on-chain">
      <Form onSubmit={byRpc} onInput={task.cancel}>
        <TextField
          label="Registry address"
          input={registry}
          placeholder="0x…"
          required={false}
          help="Leave it empty for the shared registry."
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
