import { toBeHex } from 'ethers';

interface Rpc {
  request(call: { method: string; params: unknown[] }): Promise<unknown>;
}

/**
 * Advances a registry's count of keys on a Hardhat chain, as if strangers had registered that many. The
 * default puts the next key in another word of the revocation bitmap. The count is the low 48 bits of slot 0.
 */
export async function skipRegistrations(rpc: Rpc, registry: string, count = 256): Promise<void> {
  const slot = await rpc.request({ method: 'eth_getStorageAt', params: [registry, '0x0', 'latest'] });
  const value = toBeHex(BigInt(slot as string) + BigInt(count), 32);
  await rpc.request({ method: 'hardhat_setStorageAt', params: [registry, '0x0', value] });
}
