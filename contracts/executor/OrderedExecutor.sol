// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {ERC1155Holder} from "@openzeppelin/contracts/token/ERC1155/utils/ERC1155Holder.sol";
import {ERC721Holder} from "@openzeppelin/contracts/token/ERC721/utils/ERC721Holder.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {OrderedApprovals} from "../integrations/OrderedApprovals.sol";
import {RegistryChecks} from "../integrations/RegistryChecks.sol";
import {IOrderedRegistry} from "../IOrderedRegistry.sol";
import {NonceTerms} from "../safe/NonceTerms.sol";
import {Call, SafeCalls} from "../safe/SafeCalls.sol";

/// @title An account that makes the calls that its route approves
/// @notice It puts a contract under a route without changing it: make the executor its owner, or give it a role. `route`
/// approves calls, and its own successor. `recoveryRoute` approves only a new `route`, and its own successor. Anyone may
/// submit. Nonces carry the terms of `NonceTerms`.
///
/// It has no wait and no second lock, and the recovery route can appoint any route at once. So put a `TimelockController`
/// or an `AccessManager` between it and anything valuable. The two routes should share no key, and no key of the
/// recovery route may have a controller that the main route can act as: a thief would revoke it.
/// @dev One implementation serves all: each executor is a clone of it, and none makes a delegatecall of its own. No
/// function trusts `msg.sender` for being the executor, since the main route can make it call anything.
contract OrderedExecutor is OrderedApprovals, ERC721Holder, ERC1155Holder {
    bytes32 private constant EXECUTOR_CALLS = keccak256(
        "ExecutorCalls(Call[] calls,string memo,uint256 nonce,uint256 deadline)"
        "Call(address to,uint256 value,bytes data)"
    );
    bytes32 private constant REPLACE_ROUTE = keccak256("ReplaceRoute(bytes32 newRoute,uint256 nonce,uint256 deadline)");
    bytes32 private constant RECOVER_ROUTE = keccak256("RecoverRoute(bytes32 newRoute,uint256 nonce,uint256 deadline)");
    bytes32 private constant REPLACE_RECOVERY_ROUTE = keccak256(
        "ReplaceRecoveryRoute(bytes32 newRoute,uint256 nonce,uint256 deadline)"
    );

    address private immutable _implementation = address(this);

    /// @notice The route that approves calls.
    bytes32 public route;

    /// @notice The route that can replace `route` without its consent.
    bytes32 public recoveryRoute;

    /// @notice The epoch that a route's nonces must name: how often it has been replaced, in either role. So an approval
    /// never comes back with its route.
    mapping(bytes32 routeId => uint256 epoch) public epochOf;

    /// @notice On the implementation: whether it made this executor. Anyone can deploy the same code with the same routes,
    /// after granting themselves its tokens, so only this shows that an executor is genuine.
    mapping(address executor => bool isGenuine) public isExecutor;

    bool private transient _isRunning;

    /// @notice An executor was made.
    event ExecutorCreated(address indexed executor, bytes32 indexed route, bytes32 indexed recoveryRoute, bytes32 salt);

    /// @notice The calls of an approval were made.
    event Executed(bytes32 indexed routeId, uint256 indexed nonce, string memo);

    /// @notice These are the routes from now on.
    event RoutesSet(bytes32 indexed route, bytes32 indexed recoveryRoute);

    /// @notice This is the shared implementation, which has no route and could never spend anything.
    error NotAClone();

    /// @notice Only the implementation gives a clone its first routes, as it makes it.
    error NotTheFactory(address caller);

    /// @notice A route cannot recover from the loss of its own key.
    error SameRoute(bytes32 routeId);

    /// @notice An approval holds at least one call.
    error NoCalls();

    /// @notice One of the calls came back into the executor.
    error Reentered();

    /// @notice How `rehearse` ends when every call has worked.
    error Rehearsed(uint256 gasUsed);

    modifier alone() {
        if (_isRunning) revert Reentered();
        _isRunning = true;
        _;
        _isRunning = false;
    }

    constructor(IOrderedRegistry registry_) EIP712("OrderedExecutor", "1") OrderedApprovals(registry_) {}

    /// @notice Takes deposits of the native coin. As with any proxy, the 2,300 gas of Solidity's `transfer` may be too little.
    receive() external payable {
        if (address(this) == _implementation) revert NotAClone();
    }

    /// @notice Deploys an executor, unless it is there. Its address follows from these three, on every chain. Anyone may,
    /// so a stranger who is quicker does no harm. Send it nothing before it is there: it cannot be made once either route
    /// has stopped. On another chain it starts with these routes, whatever has replaced them here.
    function create(bytes32 route_, bytes32 recoveryRoute_, bytes32 salt) external returns (address executor) {
        if (address(this) != _implementation)
            return OrderedExecutor(payable(_implementation)).create(route_, recoveryRoute_, salt);
        bytes32 seed = keccak256(abi.encode(route_, recoveryRoute_, salt));
        executor = Clones.predictDeterministicAddress(_implementation, seed);
        if (executor.code.length != 0) return executor;
        OrderedExecutor(payable(Clones.cloneDeterministic(_implementation, seed))).initialize(route_, recoveryRoute_);
        isExecutor[executor] = true;
        emit ExecutorCreated(executor, route_, recoveryRoute_, salt);
    }

    /// @notice The second half of `create`.
    /// @dev The implementation has no route, so nobody can make it call this, and its `rehearse` always reverts.
    function initialize(bytes32 route_, bytes32 recoveryRoute_) external {
        if (msg.sender != _implementation || route != 0) revert NotTheFactory(msg.sender);
        _setRoutes(_live(route_), _live(recoveryRoute_));
    }

    /// @notice Makes the calls that `route` approved, all or none. If one fails, the approval is not spent.
    function execute(Call[] calldata calls, string calldata memo, SignedApproval calldata approval) external alone {
        _use(EXECUTOR_CALLS, abi.encode(SafeCalls.hash(calls), keccak256(bytes(memo))), approval);
        emit Executed(route, approval.nonce, memo);
        NonceTerms.checkGas(approval.nonce);
        _run(calls);
    }

    /// @notice What `execute` would do now if the route had signed. It changes nothing; use it in an `eth_call`.
    /// @return outcome The error `Rehearsed`, or the one that `execute` would revert with.
    function simulate(Call[] calldata calls) external returns (bytes memory outcome) {
        // solhint-disable-next-line no-empty-blocks
        try this.rehearse(calls) {} catch (bytes memory reason) {
            return reason;
        }
    }

    /// @notice The inner half of `simulate`. It needs no approval, because it always reverts.
    function rehearse(Call[] calldata calls) external {
        if (_isRunning) revert Reentered();
        _isRunning = true;
        uint256 before = gasleft();
        _run(calls);
        revert Rehearsed(before - gasleft());
    }

    /// @notice Replaces `route`, on its own approval. Its unspent approvals are void for good, even if it names itself.
    function replaceRoute(bytes32 newRoute, SignedApproval calldata approval) external alone {
        _use(REPLACE_ROUTE, abi.encode(newRoute), approval);
        ++epochOf[route];
        _setRoutes(_live(newRoute), recoveryRoute);
    }

    /// @notice The same, on the approval of `recoveryRoute`. That route's other approvals stay valid, so cancel any that
    /// names a route which you no longer want.
    function recoverRoute(bytes32 newRoute, SignedApproval calldata approval) external alone {
        _use(RECOVER_ROUTE, abi.encode(newRoute), approval);
        ++epochOf[route];
        _setRoutes(_live(newRoute), recoveryRoute);
    }

    /// @notice Replaces `recoveryRoute`, on its own approval. `route` cannot, or a thief would switch recovery off.
    /// @dev So do this before revoking a key that it needs. Once it cannot sign, move everything to a new executor.
    function replaceRecoveryRoute(bytes32 newRoute, SignedApproval calldata approval) external alone {
        _use(REPLACE_RECOVERY_ROUTE, abi.encode(newRoute), approval);
        ++epochOf[recoveryRoute];
        _setRoutes(route, _live(newRoute));
    }

    /// @inheritdoc OrderedApprovals
    function _routeFor(bytes32 typeHash) internal view override returns (bytes32) {
        return typeHash == RECOVER_ROUTE || typeHash == REPLACE_RECOVERY_ROUTE ? recoveryRoute : route;
    }

    /// @dev Reverts unless the route for this type approved it, in its present epoch, and spends the approval.
    function _use(bytes32 typeHash, bytes memory fields, SignedApproval calldata approval) private {
        bytes32 routeId = _routeFor(typeHash);
        NonceTerms.checkEpoch(approval.nonce, epochOf[routeId]);
        _useApprovalOf(routeId, typeHash, fields, approval);
    }

    function _run(Call[] calldata calls) private {
        if (calls.length == 0) revert NoCalls();
        for (uint256 i = 0; i < calls.length; ++i) {
            (address to, uint256 value, bytes calldata data) = SafeCalls.fieldsOf(SafeCalls.nth(calls, i));
            if (to == address(this) || to == address(0)) revert SafeCalls.ForbiddenTarget(i, to);
            // solhint-disable-next-line avoid-low-level-calls
            (bool ok, bytes memory result) = to.call{value: value}(data);
            SafeCalls.checkOutcome(i, to, data, ok, result);
        }
    }

    function _setRoutes(bytes32 route_, bytes32 recoveryRoute_) private {
        if (route_ == recoveryRoute_) revert SameRoute(route_);
        (route, recoveryRoute) = (route_, recoveryRoute_);
        emit RoutesSet(route_, recoveryRoute_);
    }

    /// @dev Reverts for an unknown or inactive route, so that a mistyped id cannot lock what the executor owns.
    function _live(bytes32 routeId) private view returns (bytes32) {
        return RegistryChecks.live(registry(), routeId);
    }
}
