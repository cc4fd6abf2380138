/** A finished approval, to copy in the form that a contract takes. */
import { useState } from 'preact/hooks';
import type { Calldata } from '../../chain/lifecycle/calldata.js';
import { CopyBox, Select } from '../ui/form.js';

const FORMS: Record<keyof Calldata, string> = {
  signature: 'The signature',
  approval: 'The approval argument, with nonce and deadline',
  account: "An account's signature (ERC-7739)",
  verify: 'A whole call to the registry',
};

export function CalldataBox({ calldata }: { calldata: Calldata }) {
  const [form, setForm] = useState<keyof Calldata>('signature');
  const offered = (Object.keys(FORMS) as (keyof Calldata)[]).filter((key) => calldata[key]);
  return (
    <>
      <Select
        label="Form of the calldata"
        value={form}
        onChange={(value) => setForm(value as keyof Calldata)}
        options={offered.map((key) => [key, FORMS[key]])}
      />
      <CopyBox key={form} label="Calldata" text={calldata[form] ?? ''} />
    </>
  );
}
