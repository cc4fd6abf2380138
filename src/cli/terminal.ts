/** Printing, progress and questions. Everything but the result goes to standard error. */
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { OrderedMultisigError } from '../base/errors.js';
import type { ProgressOptions } from '../base/progress.js';
import { escapeText } from '../base/text.js';
import { usageError, type Args, type Options } from './command.js';

const CLEAR_LINE = '\r\u001b[K';
let progressShown = false;

export function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

export function print(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  clearProgress();
  stream.write(lines.map((line) => `${escapeText(line)}\n`).join(''));
}

/** A line that counts up, on a terminal only. */
export function progress(label: string): ProgressOptions {
  return {
    onProgress(done, total) {
      if (!process.stderr.isTTY) return;
      process.stderr.write(`${CLEAR_LINE}${label}… ${Math.floor((100 * done) / total)}%`);
      progressShown = true;
    },
  };
}

/** @param instead What to do when there is no terminal to ask on. */
export function ask(question: string, instead: string, hidden: boolean): Promise<string> {
  if (!process.stdin.isTTY) throw usageError(`There is no terminal to ask on. ${instead}`);
  clearProgress();
  const output = hidden ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr;
  // This turns the terminal's own echo off, so it comes before the question.
  const reader = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  if (hidden) process.stderr.write(question);
  return new Promise<string>((resolve, reject) => {
    reader.on('close', () => reject(new Declined()));
    reader.question(question, resolve);
  }).finally(() => {
    reader.close();
    if (hidden) process.stderr.write('\n');
  });
}

class Declined extends OrderedMultisigError {
  constructor() {
    super('CANCELLED', 'Cancelled. Nothing was changed.');
  }
}

export const YES: Options = { yes: { help: 'Do not ask for confirmation' } };

/** @param recap What the question is about. It stands directly above it. */
export async function confirm(args: Args, question: string, recap: readonly string[] = []): Promise<void> {
  if (args.flag('yes')) return;
  print(process.stderr, recap);
  const answer = await ask(`${question} [y/N] `, 'Pass --yes to confirm.', false);
  if (!/^y(es)?$/i.test(answer.trim())) throw new Declined();
}
