/** Paying from a Safe through the module, beside the same Safe's own `execTransaction`. */
import { moduleGas } from '../../test/support/module-gas.js';
import { gas, report } from './page.js';
import { rules } from './stage.js';

export async function safeModule(): Promise<void> {
  const [osaka, amsterdam] = [await moduleGas(rules('osaka')), await moduleGas(rules('amsterdam'))];
  const cells = (name: string) =>
    [osaka, amsterdam].flatMap((rows) => {
      const { module, safe } = rows.get(name)!;
      return [gas(module), safe ? gas(safe) : ''];
    });
  await report(
    'Module',
    [
      ['Transaction', 'Module, Osaka', 'Safe alone, Osaka', 'Module, Amsterdam', 'Safe alone, Amsterdam'],
      ...[...osaka.keys()].map((name) => [name, ...cells(name)]),
    ],
    "Amsterdam is Hardhat's model, as in [the price list](#the-price-list).",
  );
}
