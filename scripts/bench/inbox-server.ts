/** An inbox in a process of its own. Its parent's first message starts it, and each later one asks for its processor time. */
import { USUAL_LIMITS } from '../../src/inbox/server/limits.js';
import { startServer, type ServerOptions } from '../../src/inbox/server/server.js';

process.on('disconnect', () => process.exit());
process.once('message', async (options: Pick<ServerOptions, 'storage' | 'webhook'>) => {
  const limits = { writes: { ...USUAL_LIMITS.writes, burst: Infinity } };
  const { url } = await startServer({ ...options, limits, port: 0, log: console.error });
  process.on('message', () => {
    const { user, system } = process.cpuUsage();
    process.send!({ time: user + system });
  });
  process.send!({ url });
});
