/** Every name here is kept for good. Add to this list on purpose, and never take from it. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

const SURFACE = {
  '': `AggregateKey BatchError OrderedMultisigError Params PublicKey SecretKey Signature WrongTurnError
    accountSignature batchGasWarning bookTypedData certifyKey checkApproval contractApproval contractBatch createRoute documentTypedData
    erc7913Signer evmSignature findInvalid foldApprovals keygen requestAccountApproval requestApproval
    requestContractApproval resumeApproval setup signApproval verifyApproval verifyBatch verifyFolded
    verifySignature requestCancellation standardParams withHints placeholderSignature
    ceremony.ContributionError ceremony.contribute ceremony.finish ceremony.start ceremony.verify`,
  '/schemes': `hashMessage
    ds.Params ds.PublicKey ds.SecretKey ds.keygen ds.rerandomize ds.setup ds.sign ds.verify
    oms.aggregate oms.certifyKey oms.extend oms.keygen oms.setup oms.sign oms.verify oms.verifyKey
    sas.certifyKey sas.keygen sas.setup sas.sign sas.verify sas.verifyKey`,
  '/files': `decodeFile decodeTypedData encodeFile lockKey recoveryPhrase restoreKey unlockKey
    decodeAddressBook decodeCalls decodePayments encodeCalls`,
  '/chain':
    'RegistryError connectRegistry deployRegistry gasLimitFor sharedAddresses approvalState cancelApproval checkDomain connectSafe describeApproval executeApproval pauseSafe queueApproval connectExecutor deployExecutor openBook',
  '/abis': `iOrderedQuorumRegistryAbi iOrderedRegistryAbi orderedAccountAbi orderedApprovalsAbi orderedRegistryAbi
    orderedExecutorAbi orderedSafeModuleAbi orderedVerifierAbi sharedAddresses treasuryAbi`,
  '/inbox': 'connectInbox',
  '/mcl': 'createVerifier speedUpRoutes',
  '/typechain': `IOrderedQuorumRegistry__factory IOrderedRegistry__factory OrderedAccount__factory OrderedApprovals__factory
    OrderedExecutor__factory OrderedRegistry__factory OrderedSafeModule__factory OrderedVerifier__factory Treasury__factory`,
};

describe('the public surface', () => {
  for (const [subpath, names] of Object.entries(SURFACE)) {
    it(`of ordered-multisig${subpath} is as listed`, async () => {
      const found = Object.entries<any>(await import(`ordered-multisig${subpath}`)).flatMap(
        ([name, value]) =>
          value[Symbol.toStringTag] === 'Module'
            ? Object.keys(value).map((member) => `${name}.${member}`)
            : [name],
      );
      assert.deepEqual(found.sort(), names.split(/\s+/).sort());
    });
  }
});
