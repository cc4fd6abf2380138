/** Where an inbox reports to. These settings are secrets, so they come from the environment, and no error quotes them. */
import { ensure, unless } from '../base/errors.js';
import { parseJson } from '../files/json.js';
import type { WebhookOptions } from '../inbox/server/webhook.js';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function readTeamWebhooks(text: string): Map<string, WebhookOptions> {
  const shape =
    'OMS_TEAM_WEBHOOKS is JSON that names each team once, as in {"finance":{"url":"…","secret":"whsec_…"}}.';
  const teams = unless('INVALID_FILE', () => parseJson(text));
  ensure(isObject(teams), 'INVALID_ARGUMENT', shape);
  return new Map(
    Object.entries(teams).map(([team, settings]) => {
      const { url, secret } = isObject(settings) ? settings : {};
      ensure(typeof url === 'string' && typeof secret === 'string', 'INVALID_ARGUMENT', shape);
      return [team.normalize(), { url, secret }];
    }),
  );
}

export function readReporting(env = process.env) {
  const { OMS_WEBHOOK_URL: url, OMS_WEBHOOK_SECRET: secret, OMS_TEAM_WEBHOOKS: teams } = env;
  ensure(
    !url === !secret,
    'INVALID_ARGUMENT',
    'Set both OMS_WEBHOOK_URL and OMS_WEBHOOK_SECRET, or neither.',
  );
  return {
    webhook: url && secret ? { url, secret } : undefined,
    teamWebhooks: teams ? readTeamWebhooks(teams) : undefined,
    metricsToken: env.OMS_METRICS_TOKEN,
  };
}
