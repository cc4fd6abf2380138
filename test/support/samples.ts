import { cpSync, readFileSync } from 'node:fs';
import type { JsonFragment } from 'ethers';
import { ROOT } from './fixtures.js';
import { tempDir } from './processes.js';

export const SAMPLE_PASSWORD = 'sample café';
export const samplePath = (name: string) => `${ROOT}test/samples/v1/${name}`;
export const sampleText = (name: string) => readFileSync(samplePath(name), 'utf8');
export const sampleJson = (name: string) => JSON.parse(sampleText(name));

/** A scratch folder that holds a copy of every sample. */
export function sampleFolder(): string {
  const folder = tempDir();
  cpSync(samplePath(''), folder, { recursive: true });
  return folder;
}

/** The ABI and creation code of a released contract, such as `Treasury-2`. */
export const releasedContract = (name: string): { abi: JsonFragment[]; bytecode: string } =>
  JSON.parse(readFileSync(`${ROOT}test/samples/contracts/${name}.json`, 'utf8'));
