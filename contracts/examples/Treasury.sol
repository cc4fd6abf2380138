// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {ReentrancyGuard} from "@openzeppelin/contracts/utils/ReentrancyGuard.sol";
import {OrderedApprovals} from "../integrations/OrderedApprovals.sol";
import {RegistryChecks} from "../integrations/RegistryChecks.sol";
import {IOrderedRegistry} from "../IOrderedRegistry.sol";

/// @title An example: ETH and tokens that move only on an ordered approval
/// @notice `route` approves payments, and its own successor. `recoveryRoute` approves a new `route` when keys are lost or
/// revoked, and its own successor. Anyone may submit an approval, and pays its gas. Either route may be plain, or have a
/// quorum at each step.
/// @dev The recovery route can appoint any route at once, so it is as powerful as the first. The two should share no key
/// and no controller, or one loss stops both.
contract Treasury is OrderedApprovals, ReentrancyGuard {
    struct Payment {
        /// @dev Zero for ETH.
        address token;
        address to;
        uint256 amount;
        string memo;
    }

    bytes32 private constant PAYMENT = keccak256(
        "Payment(address token,address to,uint256 amount,string memo,uint256 nonce,uint256 deadline)"
    );
    bytes32 private constant REPLACE_ROUTE = keccak256("ReplaceRoute(bytes32 newRoute,uint256 nonce,uint256 deadline)");
    bytes32 private constant RECOVER_ROUTE = keccak256("RecoverRoute(bytes32 newRoute,uint256 nonce,uint256 deadline)");
    bytes32 private constant REPLACE_RECOVERY_ROUTE = keccak256(
        "ReplaceRecoveryRoute(bytes32 newRoute,uint256 nonce,uint256 deadline)"
    );

    /// @notice The route that approves payments.
    bytes32 public route;

    /// @notice The route that can replace `route` without its consent.
    bytes32 public recoveryRoute;

    /// @notice A payment was made.
    event Paid(address indexed token, address indexed to, uint256 amount, string memo);

    /// @notice These are the routes from now on.
    event RoutesSet(bytes32 indexed route, bytes32 indexed recoveryRoute);

    /// @notice ETH sent to the zero address would be lost.
    error InvalidPayee();

    /// @notice A route cannot recover from the loss of its own key.
    error SameRoute(bytes32 routeId);

    constructor(
        IOrderedRegistry registry_,
        bytes32 route_,
        bytes32 recoveryRoute_
    ) EIP712("Treasury", "1") OrderedApprovals(registry_) {
        _setRoutes(_live(route_), _live(recoveryRoute_));
    }

    /// @notice Takes deposits of ETH. Tokens are deposited by a plain transfer.
    receive() external payable {}

    /// @notice Makes a payment that `route` approved. If the transfer fails, the approval is not spent.
    function pay(Payment calldata payment, SignedApproval calldata approval) external nonReentrant {
        _useApproval(PAYMENT, _fieldsOf(payment), approval);
        _transfer(payment);
    }

    /// @notice Makes many payments on one folded signature, with or without hints. If one fails, none is made and no
    /// approval is spent.
    /// @dev The cap on a transaction's gas binds before the registry's limit of 512 does. How many payments fit depends
    /// on their payees, nonces and memos: see docs/performance.md, and estimate before you send.
    function payBatch(Payment[] calldata payments, SignedBatch calldata batch) external nonReentrant {
        bytes[] memory fields = new bytes[](payments.length);
        for (uint256 i = 0; i < payments.length; ++i) fields[i] = _fieldsOf(payments[i]);
        _useApprovals(PAYMENT, fields, batch);
        for (uint256 i = 0; i < payments.length; ++i) _transfer(payments[i]);
    }

    /// @notice Replaces `route`, on its own approval. Its unspent approvals stop working, unless it returns.
    function replaceRoute(bytes32 newRoute, SignedApproval calldata approval) external nonReentrant {
        _useApproval(REPLACE_ROUTE, abi.encode(newRoute), approval);
        _setRoutes(_live(newRoute), recoveryRoute);
    }

    /// @notice Replaces `route`, on the approval of `recoveryRoute`.
    function recoverRoute(bytes32 newRoute, SignedApproval calldata approval) external nonReentrant {
        _useApproval(RECOVER_ROUTE, abi.encode(newRoute), approval);
        _setRoutes(_live(newRoute), recoveryRoute);
    }

    /// @notice Replaces `recoveryRoute`, on its own approval. `route` cannot, or a thief would switch recovery off.
    /// @dev So do this before revoking a key that it needs. Once it cannot sign, move the funds to a new Treasury.
    function replaceRecoveryRoute(bytes32 newRoute, SignedApproval calldata approval) external nonReentrant {
        _useApproval(REPLACE_RECOVERY_ROUTE, abi.encode(newRoute), approval);
        _setRoutes(route, _live(newRoute));
    }

    /// @inheritdoc OrderedApprovals
    function _routeFor(bytes32 typeHash) internal view override returns (bytes32) {
        return typeHash == RECOVER_ROUTE || typeHash == REPLACE_RECOVERY_ROUTE ? recoveryRoute : route;
    }

    function _transfer(Payment calldata payment) private {
        if (payment.to == address(0)) revert InvalidPayee();
        emit Paid(payment.token, payment.to, payment.amount, payment.memo);
        if (payment.token == address(0)) Address.sendValue(payable(payment.to), payment.amount);
        else SafeERC20.safeTransfer(IERC20(payment.token), payment.to, payment.amount);
    }

    function _setRoutes(bytes32 route_, bytes32 recoveryRoute_) private {
        if (route_ == recoveryRoute_) revert SameRoute(route_);
        route = route_;
        recoveryRoute = recoveryRoute_;
        emit RoutesSet(route_, recoveryRoute_);
    }

    /// @dev Reverts for an unknown or inactive route, so that a mistyped id cannot lock the funds.
    function _live(bytes32 routeId) private view returns (bytes32) {
        return RegistryChecks.live(registry(), routeId);
    }

    function _fieldsOf(Payment calldata payment) private pure returns (bytes memory) {
        return abi.encode(payment.token, payment.to, payment.amount, keccak256(bytes(payment.memo)));
    }
}
