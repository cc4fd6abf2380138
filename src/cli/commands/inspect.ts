import { decodeAnyFile, type AnyFile } from '../../files/formats.js';
import type { Trust } from '../../review/review.js';
import { ensure } from '../../base/errors.js';
import * as ceremony from '../../schemes/ceremony.js';
import type { Args, Command, Result } from '../command.js';
import { readWith } from '../input.js';
import { READER } from '../reader.js';
import { showKey, showParams, showRoute, showTranscript } from '../show.js';
import { progress } from '../terminal.js';
import { readTrust, reviewOf, TRUST } from '../trust.js';

async function show({ kind, value }: AnyFile, args: Args, trust: Trust): Promise<Result> {
  if (kind === 'approval' || kind === 'batch') return (await reviewOf(args, value, trust)).shown;
  // In silence, it would seem that they had been checked.
  ensure(
    !Object.keys(TRUST).some((option) => args.flag(option)),
    'INVALID_ARGUMENT',
    '--route, --route-id and --file go with an approval.',
  );
  switch (kind) {
    case 'params':
      return showParams(value);
    case 'key':
      return showKey(value);
    case 'route':
      return showRoute(value);
    case 'keystore': {
      const { json, lines } = showKey(value.certifiedKey);
      return { json, lines: [...lines, 'This is its keystore. The secret is encrypted.'] };
    }
    case 'ceremony':
      ceremony.verify(value, progress('Checking contributions'));
      return showTranscript(value);
  }
}

export const inspect: Command = {
  operand: '<file>',
  options: { ...TRUST, ...READER },
  example: 'oms inspect approval.json',
  async run(args) {
    const trust = readTrust(args);
    const file = readWith(args.file, (content) =>
      decodeAnyFile(content, { route: trust.route, ...progress('Checking keys') }),
    );
    const result = await show(file, args, trust);
    return { ...result, json: { kind: file.kind, ...result.json } };
  },
};
