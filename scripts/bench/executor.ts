/** One call through an executor, beside the same call from a Safe. */
import { executorGas, MOST_ADDED } from '../../test/support/executor-gas.js';
import { against, gas, report } from './page.js';

export async function executor(): Promise<void> {
  const rows = (await executorGas()).map((row) => [
    row.name,
    ...[row.own, row.executor, row.added].map(gas),
    against(row.added, MOST_ADDED, gas),
    ...[row.module, row.safe].map(gas),
  ]);
  await report(
    'Executor',
    [['Call', 'Its own gas', 'Executor', 'Added', 'Target', 'Module', 'Safe alone'], ...rows],
    '"Added" is the executor\'s transaction, less a whole transaction of `verify` and the call\'s own gas.',
  );
}
