// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Time} from "@openzeppelin/contracts/utils/types/Time.sol";
import {OrderedApprovals} from "../integrations/OrderedApprovals.sol";
import {AddressList} from "./AddressList.sol";
import {NonceTerms} from "./NonceTerms.sol";

/// @notice An approval whose wait has begun. Its calls are in the `Queued` event of its block.
struct QueueEntry {
    bytes32 routeId;
    uint256 nonce;
    bytes32 digest;
    uint48 queuedAt;
    uint64 blockNumber;
    /// @dev A later deadline reads as the largest that fits.
    uint64 deadline;
}

/// @title The module's second chance: a wait, a veto, a pause and a restart
/// @notice An approval works only in the epoch that its nonce names. A route's epoch rises when the Safe restarts, and
/// when the route loses a power. It never falls, so an approval that was voided never comes back.
abstract contract Safeguards is OrderedApprovals {
    using AddressList for address[];

    uint256 private constant MAX_DELAY = 30 days;

    mapping(bytes32 routeId => uint256 count) private _losses;
    mapping(bytes32 routeId => mapping(bytes32 digest => uint256 time)) private _queuedAt;
    /// @dev A restart or a reset moves on to empty lists, at a cost that does not depend on what the old ones hold.
    mapping(uint256 restarts => QueueEntry[] entries) private _queue;
    mapping(uint256 resets => address[] accounts) private _guardians;

    // These four, and the module's flags after them, share one slot.
    uint64 private _restarts;
    uint64 internal _resets;

    /// @notice How many seconds an approval of the main route waits in the queue. At zero, nothing is queued.
    uint32 public delay;

    /// @notice Whether all queueing and executing is stopped. Only a restart ends that.
    bool public isPaused;

    /// @notice The main route's approvals wait this long from now on, also those that are queued.
    event DelaySet(uint256 delay);

    /// @notice An address was named as a guardian, or no longer is one.
    event GuardianSet(address indexed guardian, bool allowed);

    /// @notice A guardian spent a nonce. `ApprovalCancelled` comes with it.
    event Vetoed(bytes32 indexed routeId, uint256 indexed nonce, address indexed guardian);

    /// @notice A guardian stopped all queueing and executing.
    event Paused(address indexed guardian);

    /// @notice Every outstanding approval is void, and any pause is over.
    event Restarted(uint256 restarts);

    /// @notice A delay is at most 30 days.
    error DelayTooLong(uint256 delay);

    /// @notice The caller is neither an owner of the Safe nor a named guardian.
    error NotAGuardian(address caller);

    /// @notice A guardian has paused the module.
    error ModulePaused();

    /// @notice Only the main route's approvals are queued, and only while there is a delay.
    error NothingToWaitFor();

    /// @notice The approval would expire before its wait ends.
    error DeadlineTooSoon(uint256 deadline, uint256 readyAt);

    /// @notice An approval is queued once, so that its time cannot be moved.
    error AlreadyQueued(uint256 queuedAt);

    /// @notice The approval must be queued, and then wait.
    error NotQueued(bytes32 digest);

    /// @notice The wait has not ended.
    error StillWaiting(uint256 readyAt);

    modifier onlySafe() {
        _checkSafe();
        _;
    }

    modifier onlyGuardian() {
        if (!isGuardian(msg.sender)) revert NotAGuardian(msg.sender);
        _;
    }

    /// @notice Sets the wait, in seconds. It belongs to the role, so a new main route inherits it.
    function setDelay(uint256 delay_) external onlySafe {
        if (delay_ > MAX_DELAY) revert DelayTooLong(delay_);
        delay = uint32(delay_);
        emit DelaySet(delay_);
    }

    /// @notice Names an address that may veto and pause, or takes that back. The Safe's owners always may.
    function setGuardian(address guardian, bool allowed) external onlySafe {
        if (allowed) _guardians[_resets].add(guardian);
        else _guardians[_resets].remove(guardian);
        emit GuardianSet(guardian, allowed);
    }

    /// @notice Voids every outstanding approval, and ends a pause. A stolen route can sign anew, so replace it too.
    function restart() external onlySafe {
        _restart();
    }

    /// @notice Spends a nonce, queued or not. Reverts if it comes too late.
    /// @dev Only a nonce of the present epoch, so that a restart ends whatever a rogue guardian has done.
    function veto(bytes32 routeId, uint256 nonce) external onlyGuardian {
        NonceTerms.checkEpoch(nonce, epochOf(routeId));
        _cancelApproval(routeId, nonce);
        emit Vetoed(routeId, nonce, msg.sender);
    }

    /// @notice Stops all queueing and executing. The Safe can still change the rules.
    function pause() external onlyGuardian {
        isPaused = true;
        emit Paused(msg.sender);
    }

    /// @notice The named guardians.
    function guardians() external view returns (address[] memory) {
        return _guardians[_resets];
    }

    /// @notice How many approvals have been queued since the last restart, whatever became of them.
    function queueLength() external view returns (uint256) {
        return _queue[_restarts].length;
    }

    /// @notice Of `count` places in the queue from `start`, the entries that are unspent, unexpired and not void.
    function queued(uint256 start, uint256 count) external view returns (QueueEntry[] memory live) {
        QueueEntry[] storage entries = _queue[_restarts];
        uint256 end = Math.min(Math.saturatingAdd(start, count), entries.length);
        uint256 found;
        for (uint256 i = start; i < end; ++i) {
            if (_isLive(entries[i])) ++found;
        }
        live = new QueueEntry[](found);
        for (uint256 i = end; found != 0; --i) {
            if (_isLive(entries[i - 1])) live[--found] = entries[i - 1];
        }
    }

    /// @notice When the route's approval of this digest was queued, or zero.
    function queuedAt(bytes32 routeId, bytes32 digest) external view returns (uint256) {
        return _queuedAt[routeId][digest];
    }

    /// @notice The epoch that the route's nonces must name: the Safe's restarts, and the times that it lost a power.
    function epochOf(bytes32 routeId) public view returns (uint256) {
        return _restarts + _losses[routeId];
    }

    /// @notice Whether this address may veto and pause.
    function isGuardian(address account) public view returns (bool) {
        return _speaksForSafe(account) || _guardians[_resets].contains(account);
    }

    /// @dev Starts the wait of an approval whose route, nonce and signature have been checked.
    function _enqueue(bytes32 routeId, bytes32 digest, uint256 nonce, uint256 deadline) internal {
        if (delay == 0) revert NothingToWaitFor();
        uint256 readyAt = uint256(Time.timestamp()) + delay;
        if (deadline < readyAt) revert DeadlineTooSoon(deadline, readyAt);
        // The digest does not name the route, so without it here a new main route could use the old one's wait.
        if (_queuedAt[routeId][digest] != 0) revert AlreadyQueued(_queuedAt[routeId][digest]);
        _queuedAt[routeId][digest] = Time.timestamp();
        uint64 until = uint64(Math.min(deadline, type(uint64).max));
        _queue[_restarts].push(QueueEntry(routeId, nonce, digest, Time.timestamp(), uint64(block.number), until));
    }

    /// @dev Voids the route's outstanding approvals.
    function _losePower(bytes32 routeId) internal {
        ++_losses[routeId];
    }

    /// @dev Clears this contract's rules.
    /// @param mustRestart Whether there can be approvals to void.
    function _resetSafeguards(bool mustRestart) internal {
        ++_resets;
        (delay, isPaused) = (0, false);
        if (mustRestart) _restart();
    }

    /// @dev Reverts unless the caller is the Safe.
    function _checkSafe() internal virtual;

    /// @dev Reverts unless the approval has waited for the delay that is in force now.
    function _checkWaited(bytes32 routeId, bytes32 digest) internal view {
        uint256 since = _queuedAt[routeId][digest];
        if (since == 0) revert NotQueued(digest);
        if (Time.timestamp() < since + delay) revert StillWaiting(since + delay);
    }

    /// @dev Whether this is the Safe, or one of its owners.
    function _speaksForSafe(address account) internal view virtual returns (bool);

    function _restart() private {
        isPaused = false;
        emit Restarted(++_restarts);
    }

    function _isLive(QueueEntry storage entry) private view returns (bool) {
        return
            Time.timestamp() <= entry.deadline &&
            NonceTerms.epochIn(entry.nonce) == epochOf(entry.routeId) &&
            !isNonceUsed(entry.routeId, entry.nonce);
    }
}
