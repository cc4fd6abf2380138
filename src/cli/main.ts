#!/usr/bin/env node
/** The `oms` command. It exits 0 for success or valid, 1 for invalid or incomplete, and 2 for bad usage or input. */
import { readFileSync } from 'node:fs';
import { OrderedMultisigError, type ErrorCode } from '../base/errors.js';
import { toJson } from '../base/text.js';
import { Args, columns, helpFor, usageError, type Result } from './command.js';
import { TASKS } from './commands/index.js';
import { prepareFor } from './speed.js';
import { clearProgress, print } from './terminal.js';

/** Refusals that are a verdict on well-formed input. Every other one is bad usage or input. */
const VERDICTS: readonly ErrorCode[] = [
  'ALTERED_FILE',
  'CANCELLED',
  'INCOMPLETE_APPROVAL',
  'INVALID_BATCH',
  'INVALID_CONTRIBUTION',
  'INVALID_PROOF',
  'INVALID_SIGNATURE',
  'MISSING_RECEIPT',
  'NOT_EXECUTABLE',
  'ROUTE_CHANGED',
  'WRONG_DOCUMENT',
  'WRONG_ROUTE',
];

const COMMANDS = Object.values(TASKS).flatMap((commands) => Object.entries(commands));

function overview(): Result {
  const rows = COMMANDS.map(([name, { summary }]) => [name, summary] as const);
  const lines = columns(rows);
  return {
    json: { commands: Object.fromEntries(rows) },
    lines: [
      'Approvals by named parties, in a set order.',
      '',
      'Usage: oms <command> [options]',
      '',
      ...Object.entries(TASKS).flatMap(([task, commands]) => [
        task,
        ...lines.splice(0, Object.keys(commands).length),
        '',
      ]),
      'Every command has --json and --help.',
      '',
      'Example:',
      '  oms sign --help',
    ],
  };
}

/** What follows `--` is an operand, whatever it looks like. */
const beforeOperands = (argv: string[]) => (argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv);

async function dispatch(argv: string[]): Promise<Result> {
  const wantsHelp =
    beforeOperands(argv).some((word) => word === '--help' || word === '-h') || argv[0] === 'help';
  // Help takes no options, so they may stand anywhere.
  const words = wantsHelp ? argv.filter((word) => word !== 'help' && !word.startsWith('-')) : argv;
  // The longest name first, as `executor` is also the start of `executor show`.
  for (const [name, { summary, load }] of COMMANDS.toSorted(([a], [b]) => b.length - a.length)) {
    const parts = name.split(' ');
    if (!parts.every((part, i) => part === words[i])) continue;
    const command = await load();
    const help = helpFor(name, summary, command);
    if (wantsHelp) return { json: { help }, lines: help };
    const args = new Args(name, command, words.slice(parts.length));
    await prepareFor(words);
    return command.run(args);
  }
  if (argv[0] === '--version') {
    const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
      version: string;
    };
    return { json: { version }, lines: [version] };
  }
  if (wantsHelp && ['', 'ceremony', 'safe'].includes(words.join(' '))) return overview();
  if (argv.length === 0) print(process.stderr, [...overview().lines, '']);
  const parts = COMMANDS.filter(([name]) => name.startsWith(`${words[0]} `)).map(
    ([name]) => name.split(' ')[1],
  );
  if (parts.length === 0) throw usageError('Give one of the commands that oms --help lists.');
  const what = words[0] === 'ceremony' ? 'a step of the ceremony' : `one of these after ${words[0]}`;
  throw usageError(`Give ${what}: ${parts.slice(0, -1).join(', ')} or ${parts.at(-1)}.`);
}

function emit(json: object): void {
  clearProgress();
  process.stdout.write(toJson(json));
}

// A reader such as `head` may stop early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const argv = process.argv.slice(2);
const wantsJson = beforeOperands(argv).includes('--json');
// The command's name must come first.
if (argv[0] === '--json') {
  argv.shift();
  argv.splice(beforeOperands(argv).length, 0, '--json');
}
try {
  const { json, lines, failed } = await dispatch(argv);
  if (wantsJson) emit(json);
  else print(process.stdout, lines);
  process.exitCode = failed ? 1 : 0;
} catch (error) {
  const known = error instanceof OrderedMultisigError;
  const [code, message] = known
    ? [error.code, error.message]
    : ['INTERNAL', `This is a bug in oms. ${String((error as Error).stack)}`];
  if (wantsJson) emit({ error: { code, message } });
  else print(process.stderr, `Error: ${message}`.split('\n'));
  process.exitCode = known && VERDICTS.includes(error.code) ? 1 : 2;
}
