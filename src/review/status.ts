import { checkApproval, type Approval, type ApprovalStatus } from '../approval/approval.js';

// An approval is frozen, and a page reviews the same one every few seconds.
const statuses = new WeakMap<Approval, ApprovalStatus>();

/** `checkApproval` against the approval's own route, verified once. */
export function ownStatus(approval: Approval): ApprovalStatus {
  const status = statuses.get(approval) ?? checkApproval(approval.route, approval);
  statuses.set(approval, status);
  return status;
}
