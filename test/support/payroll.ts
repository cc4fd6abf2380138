/** Large batches of payments from a Treasury, made cheaply. */
import { dataSlice, id } from 'ethers';
import { FoldedSignature } from '../../src/approval/folded-signature.js';
import { batchRoot, hashedWeights } from '../../src/approval/folding.js';
import { messageFor } from '../../src/approval/route.js';
import { Fr } from '../../src/curve/scalars.js';
import { requestContractApproval, type Approval } from '../../src/index.js';
import { weigh } from '../../src/schemes/equation.js';
import { TRANSACTION_CAP } from './chain.js';
import { params, ZERO } from './fixtures.js';
import { secretOf } from './forge.js';
import { PAYMENT } from './payment.js';
import { startTreasury } from './treasury.js';

export interface Payroll {
  token: boolean;
  /** Each payment goes to an address that holds nothing. Otherwise each goes to one that does. */
  newPayees: boolean;
  randomNonces: boolean;
  memoBytes: number;
}

const payee = (n: number, isNew: boolean) => dataSlice(id(`payee ${n} ${isNew}`), 12);

export async function startPayroll() {
  const { treasury, main, domain, deploy, rpc } = await startTreasury();
  const token = await deploy('TestToken');
  await token.mint(treasury.target, 10n ** 30n);
  let known = 0;
  const deadline = 2n ** 32n - 1n;

  async function request(count: number, shape: Payroll): Promise<Approval[]> {
    for (; !shape.newPayees && known < count; known++) {
      await rpc.request({ method: 'hardhat_setBalance', params: [payee(known, false), '0x1'] });
      await token.mint(payee(known, false), 1, { gasLimit: 100_000 });
    }
    return Array.from({ length: count }, (_, n) =>
      requestContractApproval(main.route, {
        domain,
        types: { Payment: PAYMENT },
        message: {
          token: shape.token ? token.target : ZERO,
          to: payee(n, shape.newPayees),
          amount: 1_234_567_891_234_567n,
          memo: 'm'.repeat(shape.memoBytes),
        },
        nonce: shape.randomNonces ? dataSlice(id(`nonce ${n}`), 16) : n,
        deadline,
      }),
    );
  }

  /** Every member has the same A, so the secrets give the folded signature in four multiplications. */
  function fold(digests: Approval['digest'][]) {
    const { A, B, C } = params.start;
    const points = digests.map(() => A);
    const weights = hashedWeights(
      batchRoot(main.route.id, digests, { A: points, signers: undefined }),
      digests.length,
    );
    const sum = (values: bigint[]) => values.reduce((a, b) => Fr.add(a, b));
    const total = sum(weights);
    const messages = sum(digests.map((digest, i) => Fr.mul(weights[i]!, messageFor(main.route.id, digest))));
    const [s1, s2] = weigh(
      main.signers.flatMap((signer) => secretOf(signer)),
      main.signers.flatMap((_, i) => [messages, Fr.mul(total, BigInt(i + 1))]),
    );
    return new FoldedSignature({
      A: points,
      B: B.multiply(total).add(A.multiply(s1)),
      C: C.multiply(total).add(A.multiply(s2)),
    }).toHex('evm');
  }

  /** Whether `payBatch` succeeds within the cap. It changes nothing. */
  function fits(requests: Approval[]): Promise<boolean> {
    const payments = requests.map(({ typedData }) => typedData!.message);
    const batch = { terms: payments, folded: fold(requests.map(({ digest }) => digest)) };
    return treasury.payBatch.staticCall(payments, batch, { gasLimit: TRANSACTION_CAP }).then(
      () => true,
      () => false,
    );
  }
  return { request, fits, main, domain };
}
