/** A call to one of the book's contracts, built from its ABI. */
import { useLayoutEffect, useState } from 'preact/hooks';
import { useMember } from '../ui/context.js';
import { CHOOSE, Field, Select, type Option } from '../ui/form.js';
import { Notice } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import type { OrderProps } from './payments.js';

function helpFor(type: string): string {
  if (type.endsWith(']')) return `${type}: a list, written as [a, b]`;
  if (/^(tuple|\()/.test(type)) return `${type}: its parts, written as (a, b)`;
  if (type === 'bool') return 'bool: true or false';
  return /^u?int/.test(type) ? `${type}: a whole number, exactly as the contract takes it` : type;
}

export function CallFields({ onOrder }: OrderProps) {
  const contracts = useMember().view?.book?.contracts ?? [];
  const [{ contract, signature, words, value }, setCall] = useState({
    contract: '',
    signature: '',
    words: [] as string[],
    value: '',
  });
  const functions = contracts.find(({ address }) => address === contract)?.functions ?? [];
  const method = functions.find((each) => each.signature === signature);
  const isComplete = method?.inputs.every(({ type }, i) => type === 'string' || words[i]);
  useLayoutEffect(
    () => onOrder(isComplete ? { contract, words: [signature, ...words], value: value.trim() } : undefined),
    [contract, signature, words, value],
  );

  function chooseFunction(next: string): void {
    const inputs = functions.find((each) => each.signature === next)?.inputs ?? [];
    setCall({ contract, signature: next, words: inputs.map(() => ''), value: '' });
  }
  if (contracts.length === 0)
    return (
      <Notice tone="plain">
        The team's book has no contract yet. <a href={hrefOf('team', 'book')}>Add one, with its ABI</a>.
      </Notice>
    );
  return (
    <>
      <Select
        label="Contract"
        value={contract}
        onChange={(next) => setCall({ contract: next, signature: '', words: [], value: '' })}
        options={[CHOOSE, ...contracts.map(({ address, name }): Option => [address, name])]}
      />
      {contract && (
        <Select
          label="Function"
          value={signature}
          onChange={chooseFunction}
          options={[CHOOSE, ...functions.map((each): Option => [each.signature, each.signature])]}
        />
      )}
      {method?.inputs.map(({ name, type }, i) => (
        <Field
          key={signature + i}
          label={name || `Argument ${i + 1}`}
          help={helpFor(type)}
          value={words[i]}
          onChange={(word) => setCall({ contract, signature, value, words: words.with(i, word) })}
        />
      ))}
      {method?.isPayable && (
        <Field
          label="Amount to send with it"
          required={false}
          inputMode="decimal"
          help="Optional, in the network's own coin."
          value={value}
          onChange={(next) => setCall({ contract, signature, words, value: next })}
        />
      )}
    </>
  );
}
