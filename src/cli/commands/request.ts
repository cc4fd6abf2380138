import { basename } from 'node:path';
import { requestApproval, subjectOf, type Approval } from '../../approval/approval.js';
import { requestContractApproval } from '../../requests/contract.js';
import { requestOf } from '../../requests/kinds.js';
import { documentTypedData } from '../../requests/document.js';
import { decodeTypedData } from '../../files/formats.js';
import { reviewApproval } from '../../review/review.js';
import type { Route } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import type { Args, Command } from '../command.js';
import { hashDocument, load, readWith } from '../input.js';
import { FORCE, Output } from '../output.js';
import { lookUp, READER } from '../reader.js';
import { showReview, wrote } from '../show.js';
import { readDeadline } from '../time.js';
import { chainIdsOf } from '../../review/chains.js';

/** @param warnings Gets what the requester should know of how the typed data was read. */
async function build(args: Args, route: Route, warnings: string[]): Promise<Approval> {
  const kind = args.oneOf('typed-data', 'digest', 'file', 'restart');
  ensure(kind, 'INVALID_ARGUMENT', 'Say what is to be approved, with --typed-data, --digest or --file.');
  const deadline = args.optional('deadline');
  ensure(
    deadline === undefined || kind === 'typed-data',
    'INVALID_ARGUMENT',
    '--deadline goes with --typed-data.',
  );
  ensure(deadline !== undefined || !args.flag('nonce'), 'INVALID_ARGUMENT', '--nonce goes with --deadline.');

  const value = args.get(kind);
  if (kind === 'restart') {
    const earlier = load('approval', value, route);
    // Each route has its own nonces, so on another route both approvals could be used.
    ensure(
      earlier.route.id === route.id,
      'WRONG_ROUTE',
      `${value} is for another route. Make a new request.`,
    );
    return requestApproval(route, subjectOf(earlier));
  }
  if (kind === 'digest') return requestApproval(route, value);
  if (kind === 'file')
    return requestApproval(
      route,
      documentTypedData({ name: basename(value), ...(await hashDocument(value)) }),
    );
  const onWarning = (warning: string, path: string) => {
    // Leaving it out would put another value under the same name.
    ensure(
      deadline === undefined || !['message.nonce', 'message.deadline'].includes(path),
      'INVALID_TYPED_DATA',
      `${path} clashes with the one that --deadline appends. Take it out, and give it as an option.`,
    );
    warnings.push(warning);
  };
  const typedData = readWith(value, (content) => decodeTypedData(content, { onWarning }));
  if (deadline === undefined) return requestApproval(route, typedData);
  return requestContractApproval(route, {
    ...typedData,
    deadline: readDeadline(deadline),
    nonce: args.optional('nonce'),
  });
}

/** Refuses what nobody should spend a signature on. */
async function checkOnChain(args: Args, approval: Approval): Promise<string[]> {
  const [{ chainOptions, openChain }, { approvalState, checkDomain }] = await Promise.all([
    import('../network.js'),
    import('../../chain/index.js'),
  ]);
  const provider = await openChain(args, chainIdsOf(approval));
  const isSure = await checkDomain(provider, approval, chainOptions(args));
  if (['safeCalls', 'executor', 'treasury'].includes(requestOf(approval).kind)) {
    const { state, reason } = await approvalState(provider, approval, chainOptions(args));
    ensure(state === 'pending', 'NOT_EXECUTABLE', reason);
  }
  return isSure ? [] : ['No contract published a domain against which to check this.'];
}

export const request: Command = {
  options: {
    route: { value: 'file', help: 'Who is to sign', required: true },
    'typed-data': { value: 'file', help: 'Approve EIP-712 typed data' },
    digest: { value: 'hex', help: 'Or a bare 32-byte digest, which signers cannot read' },
    file: { value: 'file', help: 'Or a document, by its name, size and SHA-256' },
    restart: { value: 'approval', help: 'Or the same thing as this approval, without its signatures' },
    deadline: {
      value: 'time',
      help: 'Append the nonce and deadline of OrderedApprovals: 7d, 2030-01-31T12:00Z or Unix seconds',
    },
    nonce: { value: 'number', help: 'With --deadline. Random unless given' },
    out: { value: 'file', help: 'Where to write the approval', required: true },
    ...FORCE,
    ...READER,
  },
  example: 'oms request --route route.json --typed-data payment.json --out approval.json',
  async run(args) {
    const output = Output.of(args);
    const warnings: string[] = [];
    const approval = await build(args, load('route', args.get('route')), warnings);
    if (args.flag('rpc') || args.flag('chain-id')) warnings.push(...(await checkOnChain(args, approval)));
    const { facts } = await lookUp(args, approval);
    output.save(approval);
    const review = reviewApproval(approval, { routeId: approval.route.id, facts });
    return wrote(
      showReview({ ...review, warnings: [...warnings, ...review.warnings] }, { raw: args.flag('raw') }),
      output.path,
    );
  },
};
