/** Forms. A field keeps its own value unless it is given one, so that a password is never part of a component's state. */
import type { ComponentProps } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { Actions, type Parent } from './layout.js';

/** The fields of a form that has been submitted, by name. */
export interface Filled {
  /** Without the blanks around it. */
  text(name: string): string;
  /** Exactly as it was typed. */
  password(name: string): string;
  all(name: string): string[];
  /** Empties one field, so that no password stays on the page. */
  forget(name: string): void;
  /** Empties its fields. */
  reset(): void;
}

export function Form({
  onSubmit,
  onInput,
  children,
}: Parent & { onSubmit: (filled: Filled) => void; onInput?: () => void }) {
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    const data = new FormData(form, event.submitter);
    const all = (name: string) => data.getAll(name).filter((value) => typeof value === 'string');
    const password = (name: string) => all(name)[0] ?? '';
    function forget(name: string): void {
      const field = form.elements.namedItem(name);
      if (field instanceof HTMLInputElement) field.value = '';
    }
    onSubmit({ all, password, forget, text: (name) => password(name).trim(), reset: () => form.reset() });
  }
  return (
    <form onSubmit={submit} onInput={onInput}>
      {children}
    </form>
  );
}

interface Labelled {
  readonly label: string;
  readonly name?: string;
  /** A screen reader reads it after the label. */
  readonly help?: string | undefined;
  readonly value?: string;
  readonly onChange?: (value: string) => void;
  readonly required?: boolean;
}

function Frame({ id, label, help, children }: Parent & Labelled & { id: string }) {
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children}
      {help && (
        <p class="hint" id={`${id}-help`}>
          {help}
        </p>
      )}
    </div>
  );
}

type FieldProps = Labelled &
  Pick<
    ComponentProps<'input'>,
    'placeholder' | 'maxLength' | 'autocomplete' | 'inputMode' | 'defaultValue'
  > & {
    readonly type?: 'text' | 'password' | 'search';
  };

export function Field({ label, help, type = 'text', onChange, ...rest }: FieldProps) {
  const id = useId();
  // Preact's types tie each kind of input to its roles, and so take no union of kinds.
  const kind = type as 'text';
  return (
    <Frame {...{ id, label, help }}>
      <input
        id={id}
        type={kind}
        aria-describedby={help && `${id}-help`}
        required
        // Spell checkers may send text to a server.
        spellcheck={false}
        autocapitalize="off"
        autocomplete="off"
        onInput={(event) => onChange?.(event.currentTarget.value)}
        {...rest}
      />
    </Frame>
  );
}

export type Option = readonly [value: string, text: string];

/** The option that stands first where nothing may be assumed. */
export const CHOOSE: Option = ['', 'Choose…'];

export function Select({
  label,
  help,
  options,
  onChange,
  ...rest
}: Labelled & { options: readonly Option[] }) {
  const id = useId();
  return (
    <Frame {...{ id, label, help }}>
      <select
        id={id}
        aria-describedby={help && `${id}-help`}
        onChange={(event) => onChange?.(event.currentTarget.value)}
        {...rest}
      >
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </Frame>
  );
}

type CheckProps = Parent &
  Pick<ComponentProps<'input'>, 'name' | 'value' | 'checked' | 'defaultChecked' | 'required'> & {
    readonly onChange?: (checked: boolean) => void;
  };

export const Check = ({ onChange, children, ...rest }: CheckProps) => (
  <label class="check">
    <input type="checkbox" onChange={(event) => onChange?.(event.currentTarget.checked)} {...rest} />
    <span>{children}</span>
  </label>
);

export function Switch<K extends string>(props: {
  label: string;
  options: readonly (readonly [K, string])[];
  chosen: K;
  onChoose: (key: K) => void;
}) {
  return (
    <div class="switch" role="group" aria-label={props.label}>
      {props.options.map(([key, text]) => (
        <button type="button" aria-pressed={key === props.chosen} onClick={() => props.onChoose(key)}>
          {text}
        </button>
      ))}
    </div>
  );
}

export function CopyBox({ label, text }: { label: string; text: string }) {
  const box = useRef<HTMLTextAreaElement>(null);
  const [outcome, setOutcome] = useState('');
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome('Copied.');
    } catch {
      box.current?.select();
      setOutcome('The browser would not copy it. It is selected, for you to copy.');
    }
  }
  return (
    <>
      <textarea ref={box} readOnly rows={3} aria-label={label} value={text} />
      <Actions>
        <button type="button" onClick={() => void copy()}>
          Copy
        </button>
        <span class="hint" role="status">
          {outcome}
        </span>
      </Actions>
    </>
  );
}
