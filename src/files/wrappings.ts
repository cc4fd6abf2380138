/** Finds typed data in the forms in which it travels between apps, libraries and wallets. */
import { about, ensure } from '../base/errors.js';
import { isRecord } from '../typed-data/types.js';
import type { FileContent } from './decode-text.js';
import { parseJson } from './json.js';

/** The keys under which JSON-RPC, WalletConnect and web APIs carry it. */
const ENVELOPES = ['params', 'request', 'typedData', 'data', 'result'];

/** Amounts in typed data may be large, and are often written as plain numbers. */
export const parseTypedJson = (content: FileContent) => parseJson(content, { bigints: true });

const isAddress = (value: unknown) => typeof value === 'string' && /^0x[0-9a-f]{40}$/i.test(value);

function unwrapList(items: unknown[]): unknown {
  ensure(
    !items.some((item) => isRecord(item) && 'type' in item && 'name' in item && 'value' in item),
    'WRONG_FILE_KIND',
    'This is the list that the first eth_signTypedData took, which is not EIP-712 typed data.',
  );
  // The arguments of ethers' signTypedData.
  const [domain, types, message] = items;
  if (
    items.length === 3 &&
    items.every((item) => isRecord(item)) &&
    !items.some((item) => isRecord(item.types))
  )
    return { domain, types, message };
  // The parameters of eth_signTypedData_v4: wallets differ on which of the two is the signer's address.
  const rest = items.filter((item) => !isAddress(item));
  ensure(
    rest.length === 1,
    'WRONG_FILE_KIND',
    `Expected one piece of typed data, but this is a list of ${rest.length}.`,
  );
  return unwrapTypedData(rest[0]);
}

/** Anything that is not a known wrapping comes back as it is, for the reader of typed data to refuse. */
export function unwrapTypedData(json: unknown): unknown {
  if (typeof json === 'string')
    return unwrapTypedData(about('Inside the JSON string', () => parseTypedJson(json)));
  if (Array.isArray(json)) return unwrapList(json);
  if (!isRecord(json)) return json;
  if ('types' in json) {
    const data = { ...json };
    // viem names the signer here. The route does that.
    delete data.account;
    if ('message' in data || !('value' in data)) return data;
    const { value, ...rest } = data;
    return { ...rest, message: value };
  }
  const { method } = json;
  ensure(
    method === undefined ||
      (typeof method === 'string' && /^(eth_signTypedData(_v[34])?|wc_sessionRequest)$/.test(method)),
    'WRONG_FILE_KIND',
    'Expected typed data, but this is a request for another method than eth_signTypedData_v4.',
  );
  const [key, ...others] = ENVELOPES.filter((name) => name in json);
  ensure(others.length === 0, 'INVALID_FILE', `The typed data could be in "${key}" or in "${others[0]}".`);
  return key === undefined ? json : unwrapTypedData(json[key]);
}
