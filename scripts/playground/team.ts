/** The sample team on the chain: its wallets, keys and routes, and its Safe with tokens and rules. */
import { readFileSync } from 'node:fs';
import { ContractFactory, encodeBytes32String, parseEther, toBeHex, type JsonRpcSigner } from 'ethers';
import { connectSafe, deployRegistry } from '../../src/chain/index.js';
import { encodeCalls } from '../../src/files/index.js';
import { createRoute, keygen, standardParams, type Hex } from '../../src/index.js';
import { fundedSafe } from '../../test/support/team.js';
import { CHAIN_ID, type Chain } from './chain.js';

export const TEAM = 'Sample team';
export const ROLES = ['Clerk', 'Sales', 'Ops', 'CFO', 'Owner'] as const;
export const TASKS: Record<Role, string> = {
  Clerk: 'asks for payments, and signs first',
  Sales: 'signs second, unless Ops does',
  Ops: 'signs second, and approves petty cash',
  CFO: 'signs last, and invites people',
  Owner: 'owns the Safe, and can stop a payment',
};

export type Role = (typeof ROLES)[number];
export type Team = Awaited<ReturnType<typeof setUpTeam>>;

const WEEK = 7 * 86_400;
const TOKEN = new URL('../../artifacts/test/harness/Counterparts.sol/TestToken.json', import.meta.url);
/** Where OpenZeppelin's ERC-20 keeps its name and its symbol. */
const NAME_SLOTS = [3, 4];

/** Does the work for each role in turn. */
export async function byRole<T>(work: (role: Role) => T | Promise<T>): Promise<Record<Role, T>> {
  const results: Partial<Record<Role, T>> = {};
  for (const role of ROLES) results[role] = await work(role);
  return results as Record<Role, T>;
}

/** The tests' token of 18 decimals, under a name that a finance team knows. */
async function deployDai(owner: JsonRpcSigner, holder: string): Promise<Hex> {
  const token = await ContractFactory.fromSolidity(readFileSync(TOKEN, 'utf8'), owner).deploy();
  await token.waitForDeployment();
  // A short string's slot ends in twice its length.
  const name = `${encodeBytes32String('DAI').slice(0, -2)}06`;
  for (const slot of NAME_SLOTS)
    await owner.provider.send('anvil_setStorageAt', [token.target, toBeHex(slot, 32), name]);
  await (await token.getFunction('mint').send(holder, parseEther('40000'))).wait();
  return token.target as Hex;
}

export async function setUpTeam({ provider, finalise }: Chain, delay: number) {
  // The node signs for its own funded accounts.
  const wallets = await byRole((role) => provider.getSigner(ROLES.indexOf(role)));
  const guestWallet = (await provider.getSigner(ROLES.length)).address;
  const registry = await deployRegistry(wallets.Owner);
  const { safeAddress, tokenAddress, runAsOwners } = await fundedSafe(wallets.Owner);
  const tokens = { USDC: tokenAddress as Hex, DAI: await deployDai(wallets.Owner, safeAddress) };

  const keys = await byRole((name) => keygen(standardParams, { name, controller: safeAddress }));
  const { Clerk, Sales, Ops, CFO } = await byRole((role) => keys[role].certifiedKey);
  const routes = {
    payments: createRoute(standardParams, [Clerk, { quorum: 1, keys: [Sales, Ops] }, CFO]),
    pettyCash: createRoute(standardParams, [Clerk, Ops]),
  };
  for (const route of Object.values(routes)) await registry.publishRoute(route);

  const safe = await connectSafe(provider, safeAddress);
  const { owners } = safe;
  const submitters = ROLES.filter((role) => role !== 'Owner').map((role) => wallets[role].address);
  for (const change of [
    () => owners.addModule(routes.payments),
    () => owners.setLimit(routes.pettyCash, { token: tokens.USDC, amount: '500', period: WEEK }),
    () => owners.setSubmitters({ add: [...submitters, guestWallet] }),
    () => owners.setGuardians({ add: [wallets.CFO.address] }),
    () => owners.setDelay(delay),
  ])
    await runAsOwners(encodeCalls(await change()));
  // The inbox follows from the final block, and so raises no alert for these rules.
  await finalise();

  const account = { chainId: `${CHAIN_ID}`, address: safe.address };
  return { account, safe, tokens, keys, routes, wallets, guestWallet, runAsOwners };
}
