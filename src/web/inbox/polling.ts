/** Keeps what is on the screen up to date, while anyone can see it. */
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ErrorCode } from '../../base/errors.js';
import type { Me } from '../../inbox/protocol.js';
import type { Output } from '../jobs/all.js';
import type { Sources } from '../jobs/inputs.js';
import { openWorker } from '../ui/start-job.js';
import type { Query } from '../jobs/poll.js';

const INTERVAL_MS = 3000;

interface Latest {
  readonly query?: Query;
  readonly output?: Output<'poll'> | undefined;
  readonly failure?: string;
  readonly code?: ErrorCode | undefined;
}

const isOutage = (code: ErrorCode | undefined) => code === 'INBOX_FAILED' || code === 'RATE_LIMITED';

export function usePolling(link: string, query: Query, sources: Sources) {
  const [me, setMe] = useState<Me>();
  const [latest, setLatest] = useState<Latest>({});
  const wanted = useRef(query);
  const refresh = useRef<() => void>(() => undefined);
  wanted.current = query;

  useLayoutEffect(() => {
    const worker = openWorker();
    let [isBusy, isStale, timer] = [false, false, 0];
    function ask(): void {
      clearTimeout(timer);
      isStale = isBusy;
      if (isBusy || document.hidden) return;
      isBusy = true;
      const asked = wanted.current;
      worker.run('poll', { link, ...asked, ...sources }, (report) => {
        if (report.kind === 'done') {
          setMe((old) => old ?? report.output.me);
          setLatest({ query: asked, output: report.output });
        } else if (report.kind === 'failed') {
          const { message: failure, code } = report;
          // What was checked stays through an outage. After any other failure it must not be signed from.
          setLatest((old) => ({
            query: asked,
            failure,
            code,
            output: isOutage(code) && old.query === asked ? old.output : undefined,
          }));
          if (code === 'UNAUTHORIZED') return;
        } else return;
        isBusy = false;
        timer = window.setTimeout(ask, isStale ? 0 : INTERVAL_MS);
      });
    }
    refresh.current = ask;
    document.addEventListener('visibilitychange', ask);
    return () => {
      document.removeEventListener('visibilitychange', ask);
      clearTimeout(timer);
      worker.stop();
    };
  }, [link, sources]);
  useLayoutEffect(() => refresh.current(), [link, sources, query]);

  const { output, failure, code } = latest.query === query ? latest : ({} as Latest);
  return {
    me,
    output,
    failure,
    isOutage: isOutage(code),
    isRefused: latest.code === 'UNAUTHORIZED',
    refresh: () => refresh.current(),
  };
}
