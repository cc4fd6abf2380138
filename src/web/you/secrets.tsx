/** A new password, and a recovery phrase. */
import { Field, type Filled } from '../ui/form.js';
import { Notice } from '../ui/layout.js';
import { useLeaveWarning } from '../ui/leaving.js';

const MIN_LENGTH = 10;
const MIN_DISTINCT = 5;

export const NewPassword = () => (
  <div class="pair">
    <Field
      label="New password"
      name="password"
      type="password"
      autocomplete="new-password"
      help={`At least ${MIN_LENGTH} characters. A few unrelated words are best.`}
    />
    <Field label="Repeat the password" name="repeat" type="password" autocomplete="new-password" />
  </div>
);

/** The password, if it will do. No field is emptied, so that one slip costs only itself. */
export function newPasswordIn(filled: Filled, fail: (reason: string) => void): string | undefined {
  const password = filled.password('password');
  const characters = [...password.trim()];
  if (characters.length < MIN_LENGTH)
    fail(`The password is too short: it needs at least ${MIN_LENGTH} characters.`);
  else if (new Set(characters).size < MIN_DISTINCT)
    fail('The password repeats itself too much, and would be guessed.');
  else if (filled.password('repeat') !== password) fail('The two passwords differ.');
  else return password;
  return undefined;
}

export function Phrase({ phrase }: { phrase: string }) {
  useLeaveWarning(true);
  return (
    <>
      <Notice tone="caution">
        It is shown only this once. Keep it on paper: whoever has it has your key, with no password.
      </Notice>
      {/* A browser's translator would send the words to a server. */}
      <ol class="phrase" translate={false} aria-label="Recovery phrase">
        {phrase.split(' ').map((word) => (
          <li>{word}</li>
        ))}
      </ol>
    </>
  );
}
