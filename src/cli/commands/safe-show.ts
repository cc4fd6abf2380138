import { excerpt, quote } from '../../base/text.js';
import { survey } from '../../chain/safe/survey.js';
import type { Hex } from '../../curve/bytes.js';
import { powerSentences, safeWarnings } from '../../review/powers.js';
import { isLive } from '../../review/rules.js';
import { showAmount, showPeriod, showTime } from '../../review/words.js';
import { howToStop } from '../../review/stopping.js';
import { columns, type Command } from '../command.js';
import { RPC } from '../options.js';
import { NAMES, openSafe, SAFE } from '../owners.js';
import { showQueue } from '../queued.js';
import { ABIS } from '../reader.js';
import { showRoute } from '../show.js';

export const safeShow: Command = {
  options: {
    ...SAFE,
    ...RPC,
    ...NAMES,
    ...ABIS,
    route: { value: 'file', help: 'The same as --known-route', repeatable: true },
  },
  example: 'oms safe show --safe 0x… --route route.json',
  async run(args) {
    const { safe, provider, connection, factsOf } = await openSafe(args);
    const rules = await safe.rules();
    const { version, owners, isEnabled, routeId, limits, submitters, guardians, payees } = rules;
    const { before: now, scene } = await survey(connection, safe.address, rules, [], await factsOf([]));
    const { chainId, facts } = scene;
    const named = (address: Hex) =>
      [address, ...(facts.names?.has(address) ? [quote(facts.names.get(address) ?? '')] : [])].join('  ');

    const powers = powerSentences(now, scene);
    const warnings = safeWarnings(safe.address, rules, facts);
    const state = isEnabled
      ? rules.isPaused
        ? 'is paused'
        : 'is on'
      : routeId
        ? 'is switched off'
        : 'has not been added';
    const lines = [
      `Safe ${named(safe.address)}, version ${excerpt(version)}, on chain ${chainId}`,
      ...columns([
        ['Module', `${safe.module}  ${state}`],
        ...owners.map((owner) => ['Owner', named(owner)] as const),
        ...submitters.map((submitter) => ['Submitter', named(submitter)] as const),
        ...guardians.map((guardian) => ['Guardian', named(guardian)] as const),
        ...payees.map((payee) => ['Payee', named(payee)] as const),
      ]),
      '',
      ...powers,
      ...warnings.map((warning) => `Warning: ${warning}`),
    ];
    const shown = new Map<Hex, object>();
    for (const route of scene.routes) {
      const revoked = route.keys.map(({ id }) => id).filter((id) => now.revoked.includes(id));
      const { json, lines: steps } = showRoute(route, facts);
      shown.set(route.id, { ...json, status: isLive(route, now) ? 'active' : 'revoked', revoked });
      lines.push('', ...steps.slice(0, -1));
      for (const { token, amount, period, spent, resetsAt } of limits.filter(
        (each) => each.routeId === route.id,
      )) {
        const show = (units: bigint) => showAmount(units, token, chainId, facts);
        lines.push(
          `Up to ${show(amount)} in ${showPeriod(period)}: ${show(amount > spent ? amount - spent : 0n)} is left until ${showTime(resetsAt)}.`,
        );
      }
      lines.push(...revoked.map((key) => `Warning: Key ${key} has been revoked.`));
      if (!isLive(route, now))
        lines.push('Warning: This route can approve nothing more. Replace it with oms safe replace.');
    }
    const entries = await safe.queued();
    const queue = await showQueue(args, provider, entries, await connection.now());
    if (rules.isPaused) lines.push('', 'Whatever was queued before the pause can never be executed.');
    else if (rules.delay > 0 || entries.length > 0) lines.push('', ...queue.lines);
    if (entries.length > 0) lines.push('', ...howToStop(safe.address));
    // The main route, and then the route of each limit.
    const routes = [rules, ...limits].flatMap((rule) => (rule.routeId && shown.get(rule.routeId)) ?? []);
    const asText = limits.map((limit) =>
      Object.fromEntries(Object.entries(limit).map(([key, value]) => [key, String(value)])),
    );
    return {
      json: { safe: safe.address, ...rules, limits: asText, routes, powers, warnings, queued: queue.json },
      lines,
    };
  },
};
