import type { Route } from '../../approval/route.js';
import { excerpt, quote } from '../../base/text.js';
import { openRegistry } from '../../chain/registry/open.js';
import { ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { showAmount, showPeriod, showTime } from '../../review/words.js';
import { standardParams } from '../../schemes/params.js';
import { columns, type Command } from '../command.js';
import { load } from '../input.js';
import { RPC } from '../options.js';
import { openSafe, SAFE } from '../owners.js';
import { ADDRESS_BOOK } from '../reader.js';
import { showRoute } from '../show.js';

export const safeShow: Command = {
  options: {
    ...SAFE,
    route: { value: 'file', help: 'Your copy of a route, for its names. May be repeated', repeatable: true },
    ...RPC,
    ...ADDRESS_BOOK,
  },
  example: 'oms safe show --safe 0x… --route route.json',
  async run(args) {
    const copies = args.all('route').map((path) => load('route', path));
    const { safe, connection, factsOf } = await openSafe(args);
    const rules = await safe.rules();
    const { version, owners, threshold, isEnabled, routeId, limits, submitters, isOpen } = rules;
    const facts = await factsOf(limits.map(({ token }) => token));
    const named = (address: Hex) =>
      [address, ...(facts.names?.has(address) ? [quote(facts.names.get(address) ?? '')] : [])].join('  ');

    const routes: object[] = [];
    async function routeLines(id: Hex): Promise<string[]> {
      const registry = await openRegistry(connection, undefined, standardParams);
      const route: Route = copies.find((copy) => copy.id === id) ?? (await registry.loadRoute(id));
      const revoked: Hex[] = [];
      for (const key of route.keys) if ((await registry.keyStatus(key)) === 'revoked') revoked.push(key.id);
      const status = await registry.routeStatus(route);
      const { json, lines } = showRoute(route);
      routes.push({ ...json, status, revoked });
      return [
        ...lines.slice(0, -1),
        ...revoked.map((key) => `Warning: Key ${key} has been revoked.`),
        ...(status === 'active'
          ? []
          : ['Warning: This route can approve nothing more. Replace it with oms safe replace.']),
      ];
    }

    const lines = [
      `Safe ${named(safe.address)}, version ${excerpt(version)}, on chain ${safe.chainId}`,
      ...columns([
        [
          'Module',
          `${safe.module}  ${isEnabled ? 'is on' : routeId ? 'is switched off' : 'has not been added'}`,
        ],
        ['Threshold', `${threshold} of ${owners.length} owners change these rules`],
        ...owners.map((owner) => ['Owner', named(owner)] as const),
        [
          'Submitting',
          isOpen ? 'anyone may' : `only the owners${submitters.length > 0 ? ' and the submitters' : ''} may`,
        ],
        ...submitters.map((submitter) => ['Submitter', named(submitter)] as const),
      ]),
    ];
    if (routeId) lines.push('', 'Any calls need the main route:', ...(await routeLines(routeId)));
    for (const { token, amount, period, spent, resetsAt, ...limit } of limits) {
      const show = (units: bigint) => showAmount(units, token, String(safe.chainId), facts);
      lines.push(
        '',
        `Up to ${show(amount)} in ${showPeriod(period)} needs only this route. ${show(amount > spent ? amount - spent : 0n)} is left until ${showTime(resetsAt)}.`,
        ...(token === ZERO_ADDRESS ? [] : [`Token ${named(token)}`]),
        ...(await routeLines(limit.routeId)),
      );
    }
    const asText = limits.map((limit) =>
      Object.fromEntries(Object.entries(limit).map(([key, value]) => [key, String(value)])),
    );
    return { json: { safe: safe.address, module: safe.module, ...rules, limits: asText, routes }, lines };
  },
};
