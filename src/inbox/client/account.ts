/**
 * The accounts that a member has confirmed at one inbox: one for each of their teams. An account comes from a link,
 * and never from the server. A team's name is the server's word, so a new name does not make an account the first.
 */
import { briefChain } from '../../base/chains.js';
import { ensure } from '../../base/errors.js';
import { toJson } from '../../base/text.js';
import { accountText, parseAccount, readAccount, type TeamAccount } from '../../requests/team-account.js';
import { readPinned, type PinStore } from './pins.js';

const FORMAT = 'ordered-multisig/accounts';

export class AccountPin {
  readonly #store: PinStore;
  readonly #name: string;
  readonly #team: string;
  /** The account that the link names. */
  readonly offered: TeamAccount | undefined;

  constructor(address: URL, team: string, offered: TeamAccount | undefined, store: PinStore) {
    this.#store = store;
    this.#name = `${FORMAT} ${address.href}`;
    this.#team = team;
    this.offered = offered;
  }

  /** The link's account if it has been confirmed, and until then the one that this team had before. */
  get confirmed(): TeamAccount | undefined {
    const [records, offered] = [this.#records(), this.offered && accountText(this.offered)];
    const found =
      records.find(({ account }) => account === offered) ?? records.find(({ team }) => team === this.#team);
    return found && parseAccount(found.account);
  }

  get unconfirmed(): TeamAccount | undefined {
    const { offered, confirmed } = this;
    return offered && confirmed && accountText(offered) === accountText(confirmed) ? undefined : offered;
  }

  confirm(given: TeamAccount): void {
    const account = accountText(readAccount(given?.chainId, given?.address));
    ensure(this.offered, 'INVALID_ARGUMENT', "The link names no account. Ask the inbox's operator for one.");
    ensure(
      account === accountText(this.offered),
      'ACCOUNT_CHANGED',
      `The link names another account: ${this.offered.address} on ${briefChain(this.offered.chainId)}. Nothing was confirmed.`,
    );
    const others = this.#records().filter(({ team }) => team !== this.#team);
    const accounts = [...others, { team: this.#team, account }];
    this.#store.setItem(this.#name, toJson({ format: FORMAT, version: 1, accounts }));
  }

  confirmIfFirst(): void {
    if (this.offered && this.#records().length === 0) this.confirm(this.offered);
  }

  #records(): { team: string; account: string }[] {
    return readPinned(this.#store.getItem(this.#name), FORMAT, 'accounts').map(({ team, account }) => {
      ensure(
        typeof team === 'string' && typeof account === 'string',
        'INVALID_FILE',
        'The stored accounts are damaged.',
      );
      return { team, account };
    });
  }
}
