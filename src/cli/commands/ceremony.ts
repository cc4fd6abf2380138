import * as ceremony from '../../schemes/ceremony.js';
import type { Args, Command, Options } from '../command.js';
import { load } from '../input.js';
import { FORCE, Output } from '../output.js';
import { showParams, showTranscript, wrote } from '../show.js';
import { progress } from '../terminal.js';

const operand = '<transcript>';
const RECEIPT: Options = {
  receipt: {
    value: 'id',
    help: 'A receipt that must be in the transcript. May be repeated',
    repeatable: true,
  },
};
const checks = (args: Args) => ({ receipts: args.all('receipt'), ...progress('Checking contributions') });

export const ceremonyStart: Command = {
  options: { out: { value: 'file', help: 'Where to write the empty transcript', required: true }, ...FORCE },
  example: 'oms ceremony start --out ceremony.json',
  run(args) {
    const output = Output.of(args);
    output.save(ceremony.start());
    return wrote(showTranscript([]), output.path);
  },
};

export const ceremonyContribute: Command = {
  operand,
  options: {
    ...RECEIPT,
    out: { value: 'file', help: 'Write here, instead of updating the transcript' },
    ...FORCE,
  },
  example: 'oms ceremony contribute ceremony.json',
  run(args) {
    const output = Output.of(args);
    const { transcript, receipt } = ceremony.contribute(load('ceremony', args.file), checks(args));
    output.save(transcript);
    const lines = [
      `You are contributor ${transcript.length}. Keep this receipt, and check the final transcript with it:`,
      `  ${receipt}`,
    ];
    return wrote({ json: { number: transcript.length, receipt }, lines }, output.path);
  },
};

export const ceremonyVerify: Command = {
  operand,
  options: RECEIPT,
  example: 'oms ceremony verify ceremony.json --receipt 0x…',
  run(args) {
    const transcript = load('ceremony', args.file);
    if (transcript.length === 0) {
      ceremony.verify(transcript, checks(args));
      return { ...showTranscript(transcript), failed: true };
    }
    // A contributor needs the id, to know that the parameters in use came from this transcript.
    const [params, shown] = [
      showParams(ceremony.finish(transcript, checks(args))),
      showTranscript(transcript),
    ];
    return { json: { ...shown.json, ...params.json }, lines: [...shown.lines, ...params.lines] };
  },
};

export const ceremonyFinish: Command = {
  operand,
  options: {
    ...RECEIPT,
    out: { value: 'file', help: 'Where to write the parameters', required: true },
    ...FORCE,
  },
  example: 'oms ceremony finish ceremony.json --out params.json',
  run(args) {
    const output = Output.of(args);
    const params = ceremony.finish(load('ceremony', args.file), checks(args));
    output.save(params);
    return wrote(showParams(params), output.path);
  },
};
