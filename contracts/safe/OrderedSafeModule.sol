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
import {Call, SafeCalls} from "./SafeCalls.sol";

/// @title A Safe module that makes the calls that a route approves
/// @notice The main route may approve any calls but those to the Safe, its modules, its guards and its fallback handler.
/// A lighter route may only transfer, up to its limits. The Safe's owners set all the rules, through the Safe, and can switch the module off.
///
/// One implementation serves every Safe. Each Safe has a clone of it, whose code holds the Safe's address, and so its
/// own rules, nonces and EIP-712 domain. A clone needs no initialising: until its Safe sets a route, it does nothing.
/// @dev The main route acts as the Safe towards every other contract. What it sets up there, such as an allowance,
/// outlives it. If one of them obeys the Safe and in turn controls a module or an owner, so does the main route.
contract OrderedSafeModule is OrderedApprovals {
    using AddressList for address[];
    using Limits for Limit[];

    bytes32 private constant SAFE_CALLS = keccak256(
        "SafeCalls(address safe,Call[] calls,string memo,uint256 nonce,uint256 deadline)"
        "Call(address to,uint256 value,bytes data)"
    );

    address private immutable _implementation = address(this);

    /// @notice The main route, or zero before the Safe has set one.
    bytes32 public route;

    /// @notice Whether anyone may submit an approval.
    bool public isOpen;

    Limit[] private _limits;
    address[] private _submitters;
    bool private transient _isRunning;

    /// @notice A Safe got its clone.
    event ModuleCreated(address indexed safe, address module);

    /// @notice The calls of an approval were made.
    event Executed(bytes32 indexed routeId, uint256 indexed nonce, string memo);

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

    modifier onlySafe() {
        if (msg.sender != safe()) revert NotTheSafe(msg.sender);
        _;
    }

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

    /// @notice Makes the calls that a route approved, all or none. If one fails, the approval is not spent.
    /// @param routeId The main route, or one with a limit.
    function execute(
        bytes32 routeId,
        Call[] calldata calls,
        string calldata memo,
        SignedApproval calldata approval
    ) external {
        if (!maySubmit(msg.sender)) revert NotASubmitter(msg.sender);
        _useApprovalOf(
            routeId,
            SAFE_CALLS,
            abi.encode(safe(), SafeCalls.hash(calls), keccak256(bytes(memo))),
            approval
        );
        emit Executed(routeId, approval.nonce, memo);
        _run(routeId, calls);
    }

    /// @notice What `execute` would do now if the route had signed. It changes nothing; use it in an `eth_call`.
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

    /// @notice Replaces the main route. The old one's unspent approvals stop working, unless it returns.
    /// @dev Reverts for an unknown or inactive route, and for one that has a limit. The limit would not bind it, and
    /// would let it go on paying once it had been replaced in turn.
    function setRoute(bytes32 routeId) external onlySafe {
        _limits.ensureNone(routeId);
        route = RegistryChecks.live(registry(), routeId);
        emit RouteSet(routeId);
    }

    /// @notice Lets a route transfer up to `amount` of `token` in each `period` seconds. A change keeps what was spent.
    /// @param token Zero for the native coin.
    function setLimit(bytes32 routeId, address token, uint128 amount, uint48 period) external onlySafe {
        _limits.set(_lighter(routeId), token, amount, period);
        emit LimitSet(routeId, token, amount, period);
    }

    /// @notice Takes a limit away.
    function removeLimit(bytes32 routeId, address token) external onlySafe {
        _limits.remove(routeId, token);
        emit LimitRemoved(routeId, token);
    }

    /// @notice Hands a limit to the route's successor, with what has been spent of it.
    function moveLimit(bytes32 routeId, address token, bytes32 newRouteId) external onlySafe {
        _limits.move(routeId, token, _lighter(newRouteId));
        emit LimitMoved(routeId, token, newRouteId);
    }

    /// @notice Names an address that may submit approvals, or takes that back. The Safe's owners always may.
    function setSubmitter(address submitter, bool allowed) external onlySafe {
        if (allowed) _submitters.add(submitter);
        else _submitters.remove(submitter);
        emit SubmitterSet(submitter, allowed);
    }

    /// @notice Lets anyone submit, or stops that. While it is open, a forged signature alone would move the funds.
    function setOpen(bool isOpen_) external onlySafe {
        isOpen = isOpen_;
        emit OpenSet(isOpen_);
    }

    /// @notice Cancels whatever the route has approved, or will approve, under this nonce.
    function cancel(bytes32 routeId, uint256 nonce) external onlySafe {
        _cancelApproval(routeId, nonce);
    }

    /// @notice Every limit, with what has been spent in its present period.
    function limits() external view returns (Limit[] memory) {
        return _limits.all();
    }

    /// @notice The named submitters.
    function submitters() external view returns (address[] memory) {
        return _submitters;
    }

    /// @notice The Safe that this clone serves.
    function safe() public view returns (address) {
        if (address(this) == _implementation) revert NotAClone();
        return address(bytes20(Clones.fetchCloneArgs(address(this))));
    }

    /// @notice Whether this address may call `execute`.
    function maySubmit(address caller) public view returns (bool) {
        address safe_ = safe();
        return ISafe(safe_).isOwner(caller) || caller == safe_ || isOpen || _submitters.contains(caller);
    }

    /// @inheritdoc OrderedApprovals
    function _routeFor(bytes32) internal view override returns (bytes32) {
        return route;
    }

    /// @dev The one place that decides what a route may do. Any route but the main one pays for each call from a limit,
    /// so a route without limits can do nothing.
    function _run(bytes32 routeId, Call[] calldata calls) private {
        if (calls.length == 0) revert NoCalls();
        if (_isRunning) revert Reentered();
        _isRunning = true;
        (ISafe safe_, bool isLimited) = (ISafe(safe()), routeId != route);
        for (uint256 i = 0; i < calls.length; ++i) {
            if (isLimited) {
                (address token, uint256 amount) = SafeCalls.readTransfer(calls[i], i);
                _limits.spend(routeId, token, amount);
            }
            // A payroll calls one token many times, and no route can attach it to the Safe in between.
            if (i == 0 || calls[i].to != calls[i - 1].to) SafeCalls.checkTarget(safe_, calls[i].to, i);
            SafeCalls.run(safe_, calls[i], i);
        }
        _isRunning = false;
    }

    function _lighter(bytes32 routeId) private view returns (bytes32) {
        if (routeId == route) revert IsMainRoute(routeId);
        return RegistryChecks.live(registry(), routeId);
    }
}
