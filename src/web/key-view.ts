/** The second view: make a key, hand over its two files, and show its phrase once. */
import {
  actions,
  button,
  card,
  code,
  el,
  field,
  focusOn,
  form,
  hint,
  list,
  notice,
  takeValue,
  textInput,
} from './dom.js';
import { bytesPicker, download } from './files.js';
import type { Output, Picked } from './jobs.js';
import { Task } from './task.js';

function createCard(onCreated: (name: string, key: Output<'createKey'>) => void): HTMLElement {
  let params: Picked | undefined;
  /** A file that was chosen and is not yet known to be good must not give way to the standard parameters. */
  let isUnchecked = false;
  const [reading, creating] = [new Task(), new Task()];
  const name = textInput({ maxLength: 100 });
  const controller = textInput({ placeholder: '0x…' });
  const [password, repeat] = [
    textInput({ type: 'password', autocomplete: 'new-password' }),
    textInput({ type: 'password', autocomplete: 'new-password' }),
  ];

  function onParams(file: Picked | undefined): void {
    params = undefined;
    for (const task of [reading, creating]) task.cancel();
    isUnchecked = file !== undefined;
    if (!file) return;
    reading.run('readParams', file, (id) => {
      [params, isUnchecked] = [file, false];
      reading.show(notice('good', 'Parameters ', code(id)));
    });
  }

  function submit(): void {
    creating.cancel();
    if (isUnchecked) return creating.fail('Choose a good parameters file, or remove this one.');
    const input = {
      params,
      name: name.value.trim(),
      controller: controller.value.trim(),
      password: takeValue(password),
    };
    if (takeValue(repeat) !== input.password) return creating.fail('The two passwords differ.');
    const label = input.name;
    creating.run('createKey', input, (key) => onCreated(label, key));
  }

  return card(
    'Create a key',
    bytesPicker(
      'Parameters file',
      'Optional: only if your team has parameters of its own',
      onParams,
      (message) => {
        isUnchecked = true;
        reading.fail(message);
      },
    ),
    reading.element,
    form(
      submit,
      field('Name', name, 'A label that other signers will see, such as your role.'),
      field(
        'Controller address',
        controller,
        'The Ethereum address that may revoke this key. The zero address means nobody.',
      ),
      el('div', { className: 'pair' }, field('New password', password), field('Repeat the password', repeat)),
      actions(el('button', { className: 'primary' }, 'Create the key')),
    ),
    creating.element,
  );
}

function resultCard(
  name: string,
  { keyId, keystore, publicFile, phrase }: Output<'createKey'>,
  onDone: () => void,
): HTMLElement {
  const stem = name.replace(/[^\p{L}\p{N}_-]+/gu, '-').replace(/^-|-$/g, '') || 'key';
  const unsaved = new Set(['keystore', 'pub']);
  const done = button('I have written it down: hide it for good', onDone);
  const waiting = el('span', { className: 'hint' }, 'Download both files first.');
  done.disabled = true;
  const save = (kind: string, text: string) => () => {
    download(`${stem}.${kind}.json`, text);
    unsaved.delete(kind);
    done.disabled = unsaved.size > 0;
    waiting.hidden = !done.disabled;
  };
  const words = list(
    'ol',
    'phrase',
    phrase.split(' ').map((word) => el('li', {}, word)),
  );
  // A browser's translator would send the words to a server.
  Object.assign(words, { translate: false, ariaLabel: 'Recovery phrase' });

  return card(
    'Your key is ready',
    notice('good', 'Key ', code(keyId)),
    el('h3', {}, '1. Save its two files'),
    hint('Keep the keystore to yourself. Send the public file to whoever sets up the route.'),
    actions(
      button('Download the keystore', save('keystore', keystore), 'primary'),
      button('Download the public file', save('pub', publicFile), 'primary'),
    ),
    el('h3', {}, '2. Write down the recovery phrase'),
    notice('caution', 'It is shown only this once. Whoever has it has your key, with no password.'),
    words,
    actions(done, waiting),
  );
}

export function keyView(): HTMLElement {
  const view = el('div', { className: 'stack' });

  function show(section: HTMLElement, holdsUnsavedKey: boolean): void {
    view.replaceChildren(section);
    window.onbeforeunload = holdsUnsavedKey ? (event) => event.preventDefault() : null;
    focusOn(section);
  }

  const finished = () =>
    card(
      'Your key is saved',
      hint('The phrase is gone from this page. Use your keystore and password under "Review and sign".'),
      actions(button('Create another key', start)),
    );
  function start(): void {
    show(
      createCard((name, key) =>
        show(
          resultCard(name, key, () => show(finished(), false)),
          true,
        ),
      ),
      false,
    );
  }
  start();
  return view;
}
