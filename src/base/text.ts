const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu;

const spellOut = (char: string) => `\\u{${char.codePointAt(0)?.toString(16)}}`;

/**
 * Spells out control, bidirectional and invisible characters, so that text from a file cannot move a
 * terminal's cursor or reorder what stands around it.
 */
export function escapeText(text: string): string {
  return text.replace(INVISIBLE, spellOut);
}

/** Cuts text that is only being quoted in an error, so that the error stays readable. */
export function excerpt(text: string): string {
  return text.length > 100 ? `${text.slice(0, 100)}…` : text;
}

/** Indented JSON in which those same characters are `\u` escapes, so that it too is safe to print. */
export function toJson(value: unknown): string {
  const escapeUnit = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const escapeChar = (char: string) => (char === '\n' ? char : char.split('').map(escapeUnit).join(''));
  return `${JSON.stringify(value, null, 2).replace(INVISIBLE, escapeChar)}\n`;
}

/**
 * `escapeText`, for text that is shown as a value. Quotes, backslashes, unusual blanks and runs of
 * spaces are escaped too, so that it cannot pose as an escape, or wrap into a row of its own.
 */
export function literal(text: string): string {
  return escapeText(text.replace(/["\\]/g, '\\$&')).replace(/(?<= ) |(?! )[\p{Zs}\u2800]/gu, spellOut);
}

export const quote = (text: string) => `"${literal(text)}"`;

/**
 * For text that must be ASCII with no spaces: a sentence, to follow a refusal, on the first character that
 * is not, since it may be invisible or look like another. It is empty if there is none.
 */
export function hiddenFaultIn(text: string): string {
  const char = /[^!-~]/u.exec(text)?.[0];
  if (char === undefined) return '';
  if (char === ' ') return ' It holds a space.';
  const code = char.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  return ` It holds ${literal(char) === char ? `the character "${char}"` : 'an invisible character'}, U+${code}.`;
}
