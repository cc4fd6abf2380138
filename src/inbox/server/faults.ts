/** What can go wrong with a database, in words that tell its operator what to do. */
import { OrderedMultisigError } from '../../base/errors.js';

export type FaultKind = 'busy' | 'full' | 'read-only' | 'forbidden' | 'unusable';

/** Its message is for the operator, and not for members. */
export class DatabaseFault extends OrderedMultisigError {
  readonly kind: FaultKind;

  constructor(kind: FaultKind, message: string) {
    super('INBOX_FAILED', message);
    this.kind = kind;
  }
}

/** The pattern is tried on an error's code, a space, and its message. The first that fits counts. */
type Cause = readonly [pattern: RegExp, kind: FaultKind, words: string];

const SQLITE: readonly Cause[] = [
  [/database is locked/, 'busy', 'Another program has held its lock for too long.'],
  [/^ENOSPC|^EDQUOT|disk is full/, 'full', 'Its disk is full.'],
  [/^EROFS|readonly database/, 'read-only', 'It is read-only. Check its disk, and who owns its files.'],
  [/^EACCES|^EPERM|unable to open/i, 'forbidden', 'Its files cannot be opened. Check who owns them.'],
  [/disk I\/O error/, 'unusable', 'Its disk is failing, or is full.'],
  [/is malformed|not a database/, 'unusable', 'Its file is damaged, or is not a database.'],
];

const POSTGRES: readonly Cause[] = [
  [/^55P03|^40P01/, 'busy', 'Another session has held a lock for too long.'],
  [/^57014|^25P03|^ Query read timeout/, 'busy', 'It did not answer in time.'],
  [/^53300|^ timeout exceeded|^08P01 (no more conn|query_wait)/, 'busy', 'It has no connection free.'],
  [/^53100/, 'full', 'Its disk is full.'],
  [
    /^25006/,
    'read-only',
    'It is read-only. Check that its URL names the primary, and that its disk has room.',
  ],
  [
    /^42501|^3F000/,
    'forbidden',
    'Its user lacks a privilege. The inbox needs CONNECT, and SELECT, INSERT, UPDATE and DELETE on every table. To make or update the tables, it needs CREATE on the schema, and to own them.',
  ],
  [/^ .*does not support SSL/, 'unusable', "It offers no TLS, but its URL's sslmode asks for it."],
  [
    /^\w*(CERT|_TLS_|_SSL_|UNABLE_TO_VERIFY)/,
    'unusable',
    "Its TLS certificate is not trusted. Check its URL's host and sslrootcert.",
  ],
  [
    /^28000 .*(no encryption|SSL off)|^08P01 SSL required/,
    'unusable',
    'It refuses this connection without TLS. Add sslmode=verify-full to its URL, or check its pg_hba.conf.',
  ],
  [/^28000 .*pg_hba/, 'unusable', 'Its pg_hba.conf does not let this user in from this machine.'],
  [/^28|^08P01 .*authentication failed|^ SASL/, 'unusable', "It refuses its URL's user or password."],
  [/^3D000|^08P01 no such database/, 'unusable', 'It has no database of the name in its URL.'],
  [
    /^(E[A-Z_]+|08\w+|57P0\d) |^ (Connection terminated|Client has encountered)/,
    'unusable',
    "It cannot be reached. Check that it runs, and its URL's host and port.",
  ],
];

interface Failure {
  readonly code: string | undefined;
  readonly message: string;
}

/** Makes a fault of what a driver threw. Anything unknown is given back, unless it stopped the opening. */
export type Explain = (error: unknown, when?: 'opening') => unknown;

function explainer(causes: readonly Cause[], say: (error: Failure, words?: string) => string): Explain {
  return (error, when) => {
    if (error instanceof OrderedMultisigError) return error;
    const { code, message } = error as Failure;
    const [, kind, words] = causes.find(([pattern]) => pattern.test(`${code ?? ''} ${message}`)) ?? [];
    return kind || when ? new DatabaseFault(kind ?? 'unusable', say({ code, message }, words)) : error;
  };
}

export const explainSqlite = (folder: string) =>
  explainer(SQLITE, ({ message }, words = message) => `The database in ${folder} cannot be used. ${words}`);

// A driver's message may quote parts of the URL, and a mistyped URL puts its password in any part.
export const explainPostgres = explainer(
  POSTGRES,
  ({ code }, words = 'Check its URL, and its own log.') =>
    `PostgreSQL cannot be used${code ? ` (${code})` : ''}. ${words}`,
);
