/** For a finished approval: ask a registry about it, and copy it as calldata. */
import type { Calldata } from '../chain/calldata.js';
import { actions, button, card, el, field, form, notice, textInput } from './dom.js';
import type { Files } from './jobs.js';
import type { Task } from './task.js';

const FORMS: Record<keyof Calldata, string> = {
  signature: 'The signature',
  approval: 'The approval argument, with nonce and deadline',
  account: "An account's signature (ERC-7739)",
  verify: 'A whole call to the registry',
};

function checkForm(files: Files, task: Task): HTMLElement {
  const registry = textInput({ placeholder: '0x…', required: false });
  const rpc = textInput({ type: 'url', placeholder: 'https://…' });
  const check = (endpoint: string | undefined) =>
    task.run(
      'checkChain',
      { ...files, registry: registry.value.trim(), rpc: endpoint },
      ({ valid, summary }) => task.show(notice(valid ? 'good' : 'bad', summary)),
    );
  function checkWithWallet(): void {
    task.cancel();
    if (!window.ethereum) task.fail('This browser has no wallet. Give an RPC address instead.');
    else check(undefined);
  }

  const element = form(
    () => check(rpc.value.trim()),
    field('Registry address', registry, 'Leave it empty for the shared registry.'),
    field('RPC address', rpc, 'The only address that this page will contact. A wallet needs none.'),
    actions(
      el('button', { className: 'primary' }, 'Check by RPC'),
      button('Check with my wallet', checkWithWallet),
    ),
  );
  // An answer must not outlive the address that it was about.
  element.oninput = () => task.cancel();
  return element;
}

function calldataBox(calldata: Calldata): HTMLElement[] {
  const offered = (Object.keys(FORMS) as (keyof Calldata)[]).filter((key) => calldata[key]);
  const choice = el('select', {}, ...offered.map((key) => el('option', { value: key }, FORMS[key])));
  const text = el('textarea', { readOnly: true, rows: 3, ariaLabel: 'Calldata', value: calldata.signature });
  const outcome = el('span', { className: 'hint', role: 'status' });
  choice.onchange = () => {
    text.value = calldata[choice.value as keyof Calldata] ?? '';
    outcome.textContent = '';
  };

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text.value);
      outcome.textContent = 'Copied.';
    } catch {
      text.select();
      outcome.textContent = 'The browser would not copy it. It is selected, for you to copy.';
    }
  }
  return [
    el('h3', {}, 'Calldata'),
    field('Form', choice),
    text,
    actions(
      button('Copy', () => void copy()),
      outcome,
    ),
  ];
}

export function chainCard(files: Files, task: Task, calldata: Calldata): HTMLElement {
  return card('Check on-chain', checkForm(files, task), task.element, ...calldataBox(calldata));
}
