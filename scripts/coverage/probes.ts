/** Puts a probe before each statement of a Solidity file, and on both outcomes of each `if` and `?:`. */
import solc from 'solc';

export interface Probe {
  file: string;
  line: number;
  kind: 'statement' | 'true' | 'false';
}

/** Hardhat's chain hands what is sent to this address to its coverage hooks. The cast lets pure functions send. */
export const PROBE_SOURCE = `// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;
function __send(uint256 id) view {
    assembly ("memory-safe") {
        mstore(0, id)
        pop(staticcall(gas(), 0xc0bEc0BEc0BeC0bEC0beC0bEC0bEC0beC0beC0BE, 0, 32, 0, 0))
    }
}
function __hit(uint256 id) pure {
    function(uint256) view send = __send;
    function(uint256) pure cast;
    assembly ("memory-safe") { cast := send }
    cast(id);
}
function __branch(bool outcome, uint256 id) pure returns (bool) {
    __hit(outcome ? id : id + 1);
    return outcome;
}
`;

interface AstNode {
  nodeType?: string;
  /** `start:length:file`, in bytes. */
  src: string;
  statements?: AstNode[];
  condition?: AstNode;
}

/** Gives the source with its probes, and appends them to `probes`. A probe's id is its index there. */
export function addProbes(file: string, source: Buffer, probes: Probe[]): string {
  const input = {
    language: 'Solidity',
    sources: { [file]: { content: source.toString() } },
    settings: { stopAfter: 'parsing', outputSelection: { '*': { '': ['ast'] } } },
  };
  const insertions = new Map<number, string>();
  const insert = (at: number, text: string) => insertions.set(at, (insertions.get(at) ?? '') + text);
  const spanOf = (node: AstNode) => node.src.split(':').map(Number) as [number, number];
  const newProbe = (at: number, kind: Probe['kind']) =>
    probes.push({ file, line: source.subarray(0, at).toString().split('\n').length, kind }) - 1;

  function visit(value: unknown) {
    if (typeof value !== 'object' || value === null) return;
    const { nodeType, statements, condition } = value as AstNode;
    if (nodeType === 'InlineAssembly') return;
    for (const [start] of (statements ?? []).map(spanOf))
      insert(start, `__hit(${newProbe(start, 'statement')}); `);
    if (nodeType === 'IfStatement' || nodeType === 'Conditional') {
      const [start, length] = spanOf(condition!);
      insert(start, '__branch(');
      insert(start + length, `, ${newProbe(start, 'true')})`);
      newProbe(start, 'false');
    }
    Object.values(value).forEach(visit);
  }
  visit(JSON.parse(solc.compile(JSON.stringify(input))).sources[file].ast);

  const cuts = [0, ...insertions.keys()].sort((a, b) => a - b);
  return cuts.map((at, i) => (insertions.get(at) ?? '') + source.subarray(at, cuts[i + 1])).join('');
}
