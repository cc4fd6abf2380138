import { escapeText } from './text.js';

/** Why a call was refused. Codes are stable, and more may be added. Messages are for people. */
export type ErrorCode =
  | 'INVALID_ARGUMENT'
  | 'INVALID_ENCODING'
  | 'INVALID_PARAMS'
  | 'INVALID_PROOF'
  | 'INVALID_MESSAGE'
  | 'INVALID_SIGNATURE'
  | 'INVALID_TYPED_DATA'
  | 'INVALID_CONTRIBUTION'
  | 'MISSING_RECEIPT'
  | 'LIMIT_EXCEEDED'
  | 'UNCERTIFIED_KEY'
  | 'REPEATED_KEY'
  | 'CANCELLING_KEYS'
  | 'WRONG_PARAMS'
  | 'WRONG_PURPOSE'
  | 'WRONG_ROUTE'
  | 'WRONG_TURN'
  | 'INCOMPLETE_APPROVAL'
  | 'INVALID_BATCH'
  | 'WRONG_DOCUMENT'
  | 'CANCELLED'
  | 'FILE_ACCESS'
  | 'INVALID_FILE'
  | 'ALTERED_FILE'
  | 'WRONG_FILE_KIND'
  | 'UNSUPPORTED_VERSION'
  | 'WRONG_PASSWORD'
  | 'INVALID_PHRASE'
  | 'WRONG_CHAIN'
  | 'NOT_A_REGISTRY'
  | 'NOT_A_SAFE'
  | 'NOT_AN_EXECUTOR'
  | 'WRONG_DOMAIN'
  | 'NOT_EXECUTABLE'
  | 'NOT_ALLOWED'
  | 'EIP2537_UNAVAILABLE'
  | 'REVERTED'
  | 'INSUFFICIENT_FUNDS'
  | 'RPC_FAILED'
  | 'UNAUTHORIZED'
  | 'NOT_FOUND'
  | 'CONFLICT'
  | 'RATE_LIMITED'
  | 'INBOX_FAILED'
  | 'ACCOUNT_CHANGED'
  | 'ROUTE_CHANGED';

/** The base of every error that the SDK throws. Its message is safe to print, and holds no secret. */
export class OrderedMultisigError extends Error {
  override name = 'OrderedMultisigError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(escapeText(message), options);
    this.code = code;
  }
}

/** Throws unless the condition holds. */
export function ensure(condition: unknown, code: ErrorCode, message: string): asserts condition {
  if (!condition) throw new OrderedMultisigError(code, message);
}

/** Gives callers without types a clear error. `what` is what was expected, as in "a route". */
export function ensureInstance(value: unknown, type: { prototype: object }, what: string): void {
  ensure(
    Object.prototype.isPrototypeOf.call(type.prototype, value as object),
    'INVALID_ARGUMENT',
    `Expected ${what}.`,
  );
}

/** Checks a count against its stated limits, before any work is spent on what is counted. */
export function ensureCount(count: number, max: number, holder: string, things: string): void {
  ensure(
    Number.isInteger(count) && count >= 1 && count <= max,
    count > max ? 'LIMIT_EXCEEDED' : 'INVALID_ARGUMENT',
    `${holder} holds 1 to ${max} ${things}, not ${count}.`,
  );
}

/** The result of the work, or `undefined` if it is refused with this one code. */
export function unless<T>(code: ErrorCode, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof OrderedMultisigError && error.code === code) return undefined;
    throw error;
  }
}

/** Runs work, and puts its subject, such as a file's name, in front of any refusal. */
export function about<T>(subject: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof OrderedMultisigError
      ? new OrderedMultisigError(error.code, `${subject}: ${error.message}`)
      : error;
  }
}
