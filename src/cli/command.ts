/** What a command is, and how its arguments are read and its help is written. */
import { parseArgs } from 'node:util';
import { ensure, OrderedMultisigError } from '../base/errors.js';

export interface Option {
  /** What stands for its value in the help. A flag has none. */
  readonly value?: string;
  readonly help: string;
  readonly required?: boolean;
  readonly repeatable?: boolean;
}

export type Options = Readonly<Record<string, Option>>;

export interface Result {
  /** What `--json` prints. */
  readonly json: object;
  /** What people read. Each line is escaped as it is printed. */
  readonly lines: readonly string[];
  /** Invalid or incomplete: exit 1. */
  readonly failed?: boolean;
}

export interface Command {
  /** One file, or with `...` one or more. In square brackets, it may be left out. */
  readonly operand?: string;
  readonly options: Options;
  readonly example: string;
  run(args: Args): Result | Promise<Result>;
}

const COMMON: Options = { json: { help: 'Print the result as JSON' }, help: { help: 'Show this help' } };

export function usageError(message: string): OrderedMultisigError {
  return new OrderedMultisigError('INVALID_ARGUMENT', message);
}

/** A command's arguments. No error here repeats a value, which could be a secret typed by mistake. */
export class Args {
  readonly #values = new Map<string, string[]>();
  readonly operands: string[] = [];

  constructor(name: string, command: Command, argv: string[]) {
    const known = new Map(Object.entries({ ...command.options, ...COMMON }));
    const options = Object.fromEntries(
      [...known].map(([key, { value }]) => [
        key,
        { type: value ? ('string' as const) : ('boolean' as const) },
      ]),
    );
    const wrong = (fault: string) => usageError(`${fault} See: oms ${name} --help`);

    // No option starts with a digit, so `-5` is a number. The parser is shown it without its sign.
    const args = argv.map((word) => word.replace(/^-(?=\d)/, ''));
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'positional') this.operands.push(argv[token.index] ?? '');
      if (token.kind !== 'option') continue;
      const option = known.get(token.name);
      if (!option) {
        const isSecret = /pass|private|secret|phrase|mnemonic/.test(token.name);
        throw wrong(
          `There is no option ${token.rawName}${isSecret ? ': secrets are never taken as arguments' : ''}.`,
        );
      }
      if (option.value && (!token.value || (!token.inlineValue && token.value.startsWith('--'))))
        throw wrong(`${token.rawName} needs a value.`);
      if (!option.value && token.value !== undefined) throw wrong(`${token.rawName} takes no value.`);
      if (this.flag(token.name) && !option.repeatable) throw wrong(`${token.rawName} is given twice.`);
      const value = token.inlineValue === false ? argv[token.index + 1] : token.value;
      this.#values.set(token.name, [...this.all(token.name), value ?? '']);
    }

    for (const [key, { required, value }] of known) {
      if (required && !this.flag(key)) throw wrong(`--${key} <${value}> is required.`);
    }
    const { operand } = command;
    if (operand?.startsWith('<') && this.operands.length === 0)
      throw wrong(`${operand.replace(/ \[.*/, '')} is missing.`);
    if (this.operands.length > (operand ? 1 : 0) && !operand?.includes('...'))
      throw wrong('There are too many arguments.');
  }

  flag(name: string): boolean {
    return this.#values.has(name);
  }

  all(name: string): string[] {
    return this.#values.get(name) ?? [];
  }

  optional(name: string): string | undefined {
    return this.all(name)[0];
  }

  get(name: string): string {
    const value = this.optional(name);
    ensure(value !== undefined, 'INVALID_ARGUMENT', `--${name} is required.`);
    return value;
  }

  get file(): string {
    return this.operands[0] ?? '';
  }

  /** Which one of several alternatives was given, if any. */
  oneOf<Name extends string>(...names: Name[]): Name | undefined {
    const given = names.filter((name) => this.flag(name));
    ensure(
      given.length <= 1,
      'INVALID_ARGUMENT',
      `Give only one of ${given.map((name) => `--${name}`).join(' and ')}.`,
    );
    return given[0];
  }
}

/** For work that several parts of a command need, and that is done once for each run. */
export function oncePerRun<T>(work: (args: Args) => T): (args: Args) => T {
  const results = new WeakMap<Args, T>();
  return (args) => {
    if (!results.has(args)) results.set(args, work(args));
    return results.get(args) as T;
  };
}

/** Two columns, indented. */
export function columns(rows: readonly (readonly [string, string])[]): string[] {
  // One long label must not push every value off the screen.
  const width = rows.reduce(
    (widest, [label]) => (label.length > 32 ? widest : Math.max(widest, label.length)),
    0,
  );
  return rows.map(([label, value]) => `  ${label.padEnd(width)}  ${value}`);
}

export function helpFor(name: string, summary: string, { operand, options, example }: Command): string[] {
  const entries = Object.entries({ ...options, ...COMMON });
  const spell = (key: string, { value }: Option) => (value ? `--${key} <${value}>` : `--${key}`);
  const required = entries.filter(([, option]) => option.required).map(([key, option]) => spell(key, option));
  return [
    `${summary}.`,
    '',
    ['Usage: oms', name, operand, ...required, '[options]'].filter(Boolean).join(' '),
    '',
    ...columns(entries.map(([key, option]) => [spell(key, option), option.help])),
    '',
    'Example:',
    `  ${example}`,
  ];
}
