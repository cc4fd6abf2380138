#!/usr/bin/env node
/** The `oms` command. It exits 0 for success or valid, 1 for invalid or incomplete, and 2 for bad usage or input. */
import { readFileSync } from 'node:fs';
import { OrderedMultisigError, type ErrorCode } from '../base/errors.js';
import { toJson } from '../base/text.js';
import { Args, columns, helpFor, usageError, type Result } from './command.js';
import { COMMANDS } from './commands/index.js';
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
  'WRONG_DOCUMENT',
  'WRONG_ROUTE',
];

async function overview(): Promise<Result> {
  const rows = await Promise.all(
    Object.entries(COMMANDS).map(async ([name, load]) => [name, (await load()).summary] as const),
  );
  return {
    json: { commands: Object.fromEntries(rows) },
    lines: [
      'Approvals by named parties, in a set order.',
      '',
      'Usage: oms <command> [options]',
      '',
      ...columns(rows),
      '',
      'Every command has --json and --help.',
      '',
      'Example:',
      '  oms sign --help',
    ],
  };
}

async function dispatch(argv: string[]): Promise<Result> {
  const wantsHelp = argv.includes('--help') || argv.includes('-h') || argv[0] === 'help';
  // Help takes no options, so they may stand anywhere.
  const words = wantsHelp ? argv.filter((word) => word !== 'help' && !word.startsWith('-')) : argv;
  for (const [name, load] of Object.entries(COMMANDS)) {
    const parts = name.split(' ');
    if (!parts.every((part, i) => part === words[i])) continue;
    const command = await load();
    if (wantsHelp) return { json: { help: helpFor(name, command) }, lines: helpFor(name, command) };
    return command.run(new Args(name, command, words.slice(parts.length)));
  }
  if (argv[0] === '--version') {
    const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
      version: string;
    };
    return { json: { version }, lines: [version] };
  }
  if (wantsHelp && ['', 'ceremony'].includes(words.join(' '))) return overview();
  if (argv.length === 0) print(process.stderr, [...(await overview()).lines, '']);
  throw usageError(
    words[0] === 'ceremony'
      ? 'Give a step of the ceremony: start, contribute, verify or finish.'
      : 'Give one of the commands that oms --help lists.',
  );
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
const wantsJson = argv.includes('--json');
try {
  const { json, lines, failed } = await dispatch(argv[0] === '--json' ? [...argv.slice(1), '--json'] : argv);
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
