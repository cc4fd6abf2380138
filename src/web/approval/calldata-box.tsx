/** A finished approval, to copy in the form that a contract takes. */
import { useId, useRef, useState } from 'preact/hooks';
import type { Calldata } from '../../chain/lifecycle/calldata.js';
import { Actions } from '../ui/layout.js';

const FORMS: Record<keyof Calldata, string> = {
  signature: 'The signature',
  approval: 'The approval argument, with nonce and deadline',
  account: "An account's signature (ERC-7739)",
  verify: 'A whole call to the registry',
};

export function CalldataBox({ calldata }: { calldata: Calldata }) {
  const id = useId();
  const text = useRef<HTMLTextAreaElement>(null);
  const [form, setForm] = useState<keyof Calldata>('signature');
  const [outcome, setOutcome] = useState('');
  const offered = (Object.keys(FORMS) as (keyof Calldata)[]).filter((key) => calldata[key]);

  function choose(value: string): void {
    setForm(value as keyof Calldata);
    setOutcome('');
  }
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(calldata[form] ?? '');
      setOutcome('Copied.');
    } catch {
      text.current?.select();
      setOutcome('The browser would not copy it. It is selected, for you to copy.');
    }
  }
  return (
    <>
      <h3>Calldata</h3>
      <div class="field">
        <label for={id}>Form</label>
        <select id={id} value={form} onChange={(event) => choose(event.currentTarget.value)}>
          {offered.map((key) => (
            <option value={key}>{FORMS[key]}</option>
          ))}
        </select>
      </div>
      <textarea ref={text} readOnly rows={3} aria-label="Calldata" value={calldata[form]} />
      <Actions>
        <button onClick={() => void copy()}>Copy</button>
        <span class="hint" role="status">
          {outcome}
        </span>
      </Actions>
    </>
  );
}
