/**
 * Says where and why text is not JSON. Engines differ in what they tell, and their messages quote the
 * text, which may be a secret given by mistake. So this walks the grammar, and quotes nothing.
 */

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null)(?![\w.])/y;
const ESCAPE = /\\(["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/** What people put into JSON, by how it starts. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/^$/, 'it ends too early, so it may have been cut off'],
  [/^(\/[/*]|#)/, 'JSON has no comments'],
  [/^(```|~~~)/, 'remove the Markdown fence'],
  [/^[+-]?(NaN|Infinity|undefined)\b/, 'JSON has no NaN, Infinity or undefined'],
  [/^(True|False|None)\b/, 'write true, false and null as JSON does, not as Python does'],
  [/^['`‘’“”„]/, 'text goes in straight double quotes'],
  [/^-?(0x|\d+n\b)/i, 'write a hex or bigint number as a string'],
  [/^[\p{Z}\p{Cf}]/u, 'there is an invisible character, such as a no-break space'],
];

interface Fault {
  readonly at: number;
  readonly cause: string;
}

function endOf(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function endOfString(text: string, start: number): number | Fault {
  let at = start + 1;
  while (text[at] !== '"') {
    const char = text[at];
    if (char === undefined || char < ' ')
      return { at, cause: 'a string is not closed, or holds a raw line break or tab' };
    const next = char === '\\' ? endOf(ESCAPE, text, at) : at + 1;
    if (next === undefined) return { at, cause: 'a backslash in a string must be doubled' };
    at = next;
  }
  return at + 1;
}

const EXPECTED = {
  value: 'expected a value, such as text in double quotes or a plain number',
  key: 'expected a key in double quotes',
  colon: 'expected a colon',
  comma: 'expected a comma or a closing bracket',
};

function findFault(text: string): Fault {
  const closers: string[] = [];
  let expected: keyof typeof EXPECTED = 'value';
  let [at, previous] = [0, ''];
  const fault = (otherwise: string): Fault => {
    const ahead = text.slice(at, at + 100);
    return { at, cause: HABITS.find(([pattern]) => pattern.test(ahead))?.[1] ?? otherwise };
  };
  for (;;) {
    at = endOf(SPACE, text, at) ?? at;
    const char = text.charAt(at);
    const closer = closers.at(-1);
    let end: number | Fault | undefined = at + 1;
    if (expected === 'comma' && !closer) return fault('there is more after the end of the JSON');
    if (char === closer && previous === ',') return fault('a comma stands before the closing bracket');
    if (char === closer && (expected === 'comma' || previous === '{' || previous === '[')) {
      closers.pop();
      expected = 'comma';
    } else if (expected === 'comma' && char === ',') expected = closer === '}' ? 'key' : 'value';
    else if (expected === 'colon' && char === ':') expected = 'value';
    else if (expected === 'value' && (char === '{' || char === '[')) {
      closers.push(char === '{' ? '}' : ']');
      expected = char === '{' ? 'key' : 'value';
    } else {
      if (char === '"' && (expected === 'key' || expected === 'value')) end = endOfString(text, at);
      else end = expected === 'value' ? endOf(SCALAR, text, at) : undefined;
      if (end === undefined)
        return fault(at === 0 ? 'there is other text before the JSON' : EXPECTED[expected]);
      if (typeof end !== 'number') return end;
      expected = expected === 'key' ? 'colon' : 'comma';
    }
    [at, previous] = [end, char];
  }
}

/** The refusal of text that `JSON.parse` has refused. */
export function explainInvalidJson(text: string): string {
  if (!text.trim()) return 'The file is empty.';
  // Of what may be a password, not even the kind of its first character is told.
  if (!text.includes('{') || !text.includes(':')) return 'The file is not valid JSON.';
  const { at, cause } = findFault(text);
  return `The file is not valid JSON, at line ${text.slice(0, at).split(/\r\n?|\n/).length}: ${cause}.`;
}
