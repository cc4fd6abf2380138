// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {OrderedApprovals} from "../integrations/OrderedApprovals.sol";
import {RegistryChecks} from "../integrations/RegistryChecks.sol";
import {IOrderedRegistry} from "../IOrderedRegistry.sol";
import {AddressList} from "./AddressList.sol";
import {ISafe} from "./ISafe.sol";
import {Limit, Limits} from "./Limits.sol";
import {NonceTerms} from "./NonceTerms.sol";
import {Call, SafeCalls} from "./SafeCalls.sol";
import {Safeguards} from "./Safeguards.sol";

/// @title A Safe module that makes the calls that a route approves
/// @notice The main route may approve any calls but those to the Safe, its modules, its guards and its fallback handler.
/// If there is a delay, its approvals are queued, and wait. A lighter route does not wait, and may only transfer: up to its
/// limits, and to the listed payees if the list is on. The Safe's owners set all the rules, through the Safe, and can switch
/// the module off. `Safeguards` has the wait, the veto, the pause and the epochs.
///
/// One implementation serves every Safe. Each Safe has a clone of it, whose code holds the Safe's address, and so its
/// own rules, nonces and EIP-712 domain. A clone needs no initialising: until its Safe sets a route, it does nothing.
/// @dev The main route acts as the Safe towards every other contract. What it sets up there, such as an allowance,
/// outlives it. If one of them obeys the Safe and in turn controls a module or an owner, so does the main route.
contract OrderedSafeModule is Safeguards {
    using AddressList for address[];
    using Limits for Limit[];

    /// @dev The rules that grow. A reset moves on to empty ones.
    struct Lists {
        Limit[] limits;
        address[] submitters;
        address[] payees;
        mapping(address account => bool isListed) isPayee;
    }

    bytes32 private constant SAFE_CALLS = keccak256(
        "SafeCalls(address safe,Call[] calls,string memo,uint256 nonce,uint256 deadline)"
        "Call(address to,uint256 value,bytes data)"
    );

    address private immutable _implementation = address(this);

    /// @notice Whether anyone may submit an approval.
    bool public isOpen;

    /// @notice Whether lighter routes may pay only the listed payees.
    bool public onlyPayees;

    /// @notice Whether the Safe has been seen with this clone switched on. Until then, any rules here may be the work
    /// of another of its modules, and were never in force. Afterwards too, any of its modules can change them while it is off.
    bool public wasEnabled;

    /// @dev Whether any route ever had a power here. Until then there is no approval to void.
    bool private _hadRoute;

    /// @notice The main route, or zero before the Safe has set one.
    bytes32 public route;

    mapping(uint256 resets => Lists lists) private _listsAfter;
    bool private transient _isRunning;

    /// @notice A Safe got its clone.
    event ModuleCreated(address indexed safe, address module);

    /// @notice The calls of an approval were made.
    event Executed(bytes32 indexed routeId, uint256 indexed nonce, string memo);

    /// @notice The wait of an approval began. With the Safe's address, this is all that was signed.
    event Queued(
        bytes32 indexed routeId,
        uint256 indexed nonce,
        bytes32 indexed digest,
        Call[] calls,
        string memo,
        uint256 deadline
    );

    /// @notice This is the main route from now on.
    event RouteSet(bytes32 indexed routeId);

    /// @notice A limit was added or changed.
    event LimitSet(bytes32 indexed routeId, address indexed token, uint256 amount, uint256 period);

    /// @notice A limit was taken away.
    event LimitRemoved(bytes32 indexed routeId, address indexed token);

    /// @notice A limit went to another route.
    event LimitMoved(bytes32 indexed routeId, address indexed token, bytes32 indexed newRouteId);

    /// @notice An address was named as a submitter, or no longer is one.
    event SubmitterSet(address indexed submitter, bool allowed);

    /// @notice Submitting was opened to anyone, or closed.
    event OpenSet(bool isOpen);

    /// @notice An address was put on the list of payees, or taken off it.
    event PayeeSet(address indexed payee, bool allowed);

    /// @notice The list of payees was switched on or off.
    event OnlyPayeesSet(bool onlyPayees);

    /// @notice The limits took over what had been spent under an earlier set of rules.
    event SpentCarried(address indexed predecessor);

    /// @notice Every rule was cleared.
    event Reset();

    /// @notice This is the shared implementation, which belongs to no Safe.
    error NotAClone();

    /// @notice Only the Safe may change the rules.
    error NotTheSafe(address caller);

    /// @notice The caller is neither an owner of the Safe nor a named submitter.
    error NotASubmitter(address caller);

    /// @notice An approval holds at least one call.
    error NoCalls();

    /// @notice One of the calls came back into the module.
    error Reentered();

    /// @notice A limit would not bind the main route, so it may not have one.
    error IsMainRoute(bytes32 routeId);

    /// @notice How `rehearse` ends when every call has worked.
    error Rehearsed(uint256 gasUsed);

    /// @notice Nothing is queued while the Safe has the module switched off.
    error NotEnabled();

    /// @notice The call at `index`, of a lighter route, is a transfer of nothing. It would cost the route no limit.
    error NothingMoved(uint256 index);

    /// @notice The call at `index`, of a lighter route, pays someone who is not on the list.
    error NotAPayee(uint256 index, address payee);

    constructor(IOrderedRegistry registry_) EIP712("OrderedSafeModule", "1") OrderedApprovals(registry_) {}

    /// @notice Deploys a Safe's clone, unless it is there. Anyone may, so a stranger who is quicker does no harm.
    function createFor(address safe_) external returns (address module) {
        if (address(this) != _implementation) return OrderedSafeModule(_implementation).createFor(safe_);
        bytes memory args = abi.encodePacked(safe_);
        module = Clones.predictDeterministicAddressWithImmutableArgs(_implementation, args, 0);
        if (module.code.length != 0) return module;
        Clones.cloneDeterministicWithImmutableArgs(_implementation, args, 0);
        emit ModuleCreated(safe_, module);
    }

    /// @notice Starts the wait of an approval of the main route. It spends nothing: `execute` checks everything again.
    function queue(
        bytes32 routeId,
        Call[] calldata calls,
        string calldata memo,
        SignedApproval calldata approval
    ) external {
        bytes32 digest = approvalDigest(
            SAFE_CALLS,
            _admit(routeId, calls, memo, approval.nonce),
            approval.nonce,
            approval.deadline
        );
        _checkRunnable(calls);
        if (routeId != route) revert NothingToWaitFor();
        if (!ISafe(safe()).isModuleEnabled(address(this))) revert NotEnabled();
        wasEnabled = true;
        if (isNonceUsed(routeId, approval.nonce)) revert NonceAlreadyUsed(routeId, approval.nonce);
        if (!registry().verify(routeId, digest, approval.signature)) revert NotApproved(routeId);
        _enqueue(routeId, digest, approval.nonce, approval.deadline);
        emit Queued(routeId, approval.nonce, digest, calls, memo, approval.deadline);
    }

    /// @notice Makes the calls that a route approved, all or none. If one fails, the approval is not spent.
    /// @param routeId The main route, or one with a limit.
    function execute(
        bytes32 routeId,
        Call[] calldata calls,
        string calldata memo,
        SignedApproval calldata approval
    ) external {
        bytes memory fields = _admit(routeId, calls, memo, approval.nonce);
        _useApprovalOf(routeId, SAFE_CALLS, fields, approval);
        if (delay != 0 && routeId == route)
            _checkWaited(routeId, approvalDigest(SAFE_CALLS, fields, approval.nonce, approval.deadline));
        // The calls below fail unless it is enabled.
        if (!wasEnabled) wasEnabled = true;
        emit Executed(routeId, approval.nonce, memo);
        NonceTerms.checkGas(approval.nonce);
        _run(routeId, calls);
    }

    /// @notice What `execute` would do now if the route had signed and waited. It changes nothing; use it in an `eth_call`.
    /// @return outcome The error `Rehearsed`, or the one that `execute` would revert with. It is returned, because some
    /// nodes drop what a call reverts with.
    function simulate(bytes32 routeId, Call[] calldata calls) external returns (bytes memory outcome) {
        // solhint-disable-next-line no-empty-blocks
        try this.rehearse(routeId, calls) {} catch (bytes memory reason) {
            return reason;
        }
    }

    /// @notice The inner half of `simulate`. It needs no approval, because it always reverts.
    function rehearse(bytes32 routeId, Call[] calldata calls) external {
        uint256 before = gasleft();
        _run(routeId, calls);
        revert Rehearsed(before - gasleft());
    }

    /// @notice Replaces the main route. The old one's unspent approvals are void for good.
    /// @dev Reverts for an unknown or inactive route, and for one that has a limit. The limit would not bind it, and
    /// would let it go on paying once it had been replaced in turn.
    function setRoute(bytes32 routeId) external onlySafe {
        _lists().limits.ensureNone(routeId);
        if (route != routeId && route != 0) _losePower(route);
        route = _empower(routeId);
        emit RouteSet(routeId);
    }

    /// @notice Lets a route transfer up to `amount` of `token` in each `period` seconds. A change keeps what was spent.
    /// @param token Zero for the native coin.
    function setLimit(bytes32 routeId, address token, uint128 amount, uint48 period) external onlySafe {
        _lists().limits.set(_lighter(routeId), token, amount, period);
        emit LimitSet(routeId, token, amount, period);
    }

    /// @notice Takes a limit away. All the route's unspent approvals are void for good.
    function removeLimit(bytes32 routeId, address token) external onlySafe {
        _lists().limits.remove(routeId, token);
        _losePower(routeId);
        emit LimitRemoved(routeId, token);
    }

    /// @notice Hands a limit to the route's successor, with what has been spent of it. The old route's unspent approvals
    /// are void for good.
    function moveLimit(bytes32 routeId, address token, bytes32 newRouteId) external onlySafe {
        _lists().limits.move(routeId, token, _lighter(newRouteId));
        _losePower(routeId);
        emit LimitMoved(routeId, token, newRouteId);
    }

    /// @notice Gives each limit what was spent of the same limit before, as that stands now, and its period's start.
    /// @param predecessor The Safe's first module, or this one for its limits before the last reset. There must
    /// have been one.
    function carrySpent(OrderedSafeModule predecessor) external onlySafe {
        Limit[] memory earlier =
            address(predecessor) == address(this) ? _listsAfter[_resets - 1].limits.all() : predecessor.limits();
        for (uint256 i = 0; i < earlier.length; ++i) _lists().limits.carry(earlier[i]);
        emit SpentCarried(address(predecessor));
    }

    /// @notice Puts an address on the list of payees, or takes it off.
    function setPayee(address payee, bool allowed) external onlySafe {
        Lists storage lists = _lists();
        if (!allowed) lists.payees.remove(payee);
        else if (!lists.isPayee[payee]) lists.payees.push(payee);
        lists.isPayee[payee] = allowed;
        emit PayeeSet(payee, allowed);
    }

    /// @notice Holds lighter routes to the list of payees, or stops that. An empty list allows nobody.
    function setOnlyPayees(bool onlyPayees_) external onlySafe {
        onlyPayees = onlyPayees_;
        emit OnlyPayeesSet(onlyPayees_);
    }

    /// @notice Names an address that may submit approvals, or takes that back. The Safe's owners always may.
    function setSubmitter(address submitter, bool allowed) external onlySafe {
        if (allowed) _lists().submitters.add(submitter);
        else _lists().submitters.remove(submitter);
        emit SubmitterSet(submitter, allowed);
    }

    /// @notice Lets anyone submit, or stops that. While it is open, a forged signature alone would move the funds.
    function setOpen(bool isOpen_) external onlySafe {
        isOpen = isOpen_;
        emit OpenSet(isOpen_);
    }

    /// @notice Clears every rule, and restarts. Call it before the module is switched on: any other module of the Safe
    /// could have set rules here. On a clone that never had a route or a limit, a pause ends, and the epoch stays as it is.
    function reset() external onlySafe {
        _resetSafeguards(_hadRoute);
        (route, isOpen, onlyPayees) = (0, false, false);
        emit Reset();
    }

    /// @notice Cancels whatever the route has approved, or will approve, under this nonce.
    function cancel(bytes32 routeId, uint256 nonce) external onlySafe {
        _cancelApproval(routeId, nonce);
    }

    /// @notice Every limit, with what has been spent in its present period.
    function limits() external view returns (Limit[] memory) {
        return _lists().limits.all();
    }

    /// @notice The named submitters.
    function submitters() external view returns (address[] memory) {
        return _lists().submitters;
    }

    /// @notice The listed payees, whether or not the list is on.
    function payees() external view returns (address[] memory) {
        return _lists().payees;
    }

    /// @notice The Safe that this clone serves.
    function safe() public view returns (address) {
        if (address(this) == _implementation) revert NotAClone();
        return address(bytes20(Clones.fetchCloneArgs(address(this))));
    }

    /// @notice Whether this address may call `queue` and `execute`.
    function maySubmit(address caller) public view returns (bool) {
        return _speaksForSafe(caller) || isOpen || _lists().submitters.contains(caller);
    }

    /// @inheritdoc Safeguards
    function _checkSafe() internal override {
        if (msg.sender != safe()) revert NotTheSafe(msg.sender);
        if (!wasEnabled) wasEnabled = ISafe(msg.sender).isModuleEnabled(address(this));
    }

    /// @inheritdoc Safeguards
    function _speaksForSafe(address account) internal view override returns (bool) {
        address safe_ = safe();
        return ISafe(safe_).isOwner(account) || account == safe_;
    }

    /// @inheritdoc OrderedApprovals
    function _routeFor(bytes32) internal view override returns (bytes32) {
        return route;
    }

    /// @dev The one place that decides what a route may do. Any route but the main one pays for each call from a limit,
    /// so a route without limits can do nothing.
    function _run(bytes32 routeId, Call[] calldata calls) private {
        _checkRunnable(calls);
        if (_isRunning) revert Reentered();
        _isRunning = true;
        (ISafe safe_, bool isLimited) = (ISafe(safe()), routeId != route);
        // It starts as an address that would pass the check: a precompile is no part of any Safe.
        address checked = address(1);
        for (uint256 i = 0; i < calls.length; ++i) {
            Call calldata call = SafeCalls.nth(calls, i);
            address to = call.to;
            if (isLimited) _charge(routeId, call, i);
            // A payroll calls one token many times, and no route can attach it to the Safe in between.
            if (to != checked) SafeCalls.checkTarget(safe_, checked = to, i);
            SafeCalls.run(safe_, call, i);
        }
        _isRunning = false;
    }

    /// @dev Reverts unless a lighter route may make this call, and takes it from the route's limit.
    function _charge(bytes32 routeId, Call calldata call, uint256 index) private {
        (address token, uint256 amount) = SafeCalls.readTransfer(call, index);
        Lists storage lists = _lists();
        lists.limits.spend(routeId, token, amount);
        if (amount == 0) revert NothingMoved(index);
        if (!onlyPayees) return;
        address payee = SafeCalls.payeeOf(call);
        if (!lists.isPayee[payee]) revert NotAPayee(index, payee);
    }

    function _lighter(bytes32 routeId) private returns (bytes32) {
        if (routeId == route) revert IsMainRoute(routeId);
        return _empower(routeId);
    }

    /// @dev Reverts for an unknown or inactive route.
    function _empower(bytes32 routeId) private returns (bytes32) {
        _hadRoute = true;
        return RegistryChecks.live(registry(), routeId);
    }

    /// @dev What `queue` and `execute` both begin with.
    /// @return fields The request as EIP-712 encodes it, up to its nonce.
    function _admit(
        bytes32 routeId,
        Call[] calldata calls,
        string calldata memo,
        uint256 nonce
    ) private view returns (bytes memory fields) {
        if (!maySubmit(msg.sender)) revert NotASubmitter(msg.sender);
        NonceTerms.checkEpoch(nonce, epochOf(routeId));
        return abi.encode(safe(), SafeCalls.hash(calls), keccak256(bytes(memo)));
    }

    function _checkRunnable(Call[] calldata calls) private view {
        if (isPaused) revert ModulePaused();
        if (calls.length == 0) revert NoCalls();
    }

    function _lists() private view returns (Lists storage) {
        return _listsAfter[_resets];
    }
}
