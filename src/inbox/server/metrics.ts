/** Prometheus metrics, in its text format. They name teams, so only the operator's token reads them. */
import { createHash, timingSafeEqual } from 'node:crypto';
import type { RequestListener } from 'node:http';
import { ensure } from '../../base/errors.js';

export type Labels = Readonly<Record<string, string | number>>;

export interface Sample {
  readonly labels?: Labels;
  readonly value: number;
}

type Read = () => readonly Sample[] | Promise<readonly Sample[]>;

function labelText(labels: Labels = {}): string {
  const pairs = Object.entries(labels).map(
    ([name, value]) => `${name}="${`${value}`.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n')}"`,
  );
  return pairs.length > 0 ? `{${pairs.join(',')}}` : '';
}

export class Metrics {
  readonly #all: { name: string; help: string; type: 'counter' | 'gauge'; read: Read }[] = [];

  /** @returns what adds one to it. */
  counter(name: string, help: string): (labels?: Labels) => void {
    const counts = new Map<string, Sample>();
    this.#all.push({ name, help, type: 'counter', read: () => [...counts.values()] });
    return (labels = {}) => {
      const key = labelText(labels);
      counts.set(key, { labels, value: (counts.get(key)?.value ?? 0) + 1 });
    };
  }

  /** @param read Called at each scrape. */
  gauge(name: string, help: string, read: Read): void {
    this.#all.push({ name, help, type: 'gauge', read });
  }

  /** What cannot be read is left out and counted, since the rest matters most while the database is down. */
  async text(): Promise<string> {
    const results = await Promise.allSettled(this.#all.map(async ({ read }) => read()));
    const samples = results.map((result) => (result.status === 'fulfilled' ? result.value : undefined));
    const unread = {
      ...{ name: 'oms_metrics_unread', help: 'Metrics that this scrape could not read.', type: 'gauge' },
      samples: [{ labels: {}, value: samples.filter((each) => !each).length }],
    };
    return [...this.#all.map((metric, i) => ({ ...metric, samples: samples[i] ?? [] })), unread]
      .flatMap(({ name, help, type, samples }) => [
        `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n`,
        ...samples.map(({ labels, value }) => `${name}${labelText(labels)} ${value}\n`),
      ])
      .join('');
  }
}

const hashOf = (text: string) => createHash('sha256').update(text).digest();

export function metricsListener(metrics: Metrics, token: string): RequestListener {
  ensure(
    /^[!-~]{32,}$/.test(token),
    'INVALID_ARGUMENT',
    "The metrics' token is at least 32 characters, with no space. Make one: openssl rand -hex 32",
  );
  return ({ headers }, response) => {
    const given = /^Bearer (.*)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
    if (!timingSafeEqual(hashOf(given), hashOf(token))) {
      response.writeHead(401, { 'www-authenticate': 'Bearer' }).end();
      return;
    }
    const type = 'text/plain; version=0.0.4; charset=utf-8';
    void metrics
      .text()
      .then((text) =>
        response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' }).end(text),
      );
  };
}
